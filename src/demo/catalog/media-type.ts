import { Entity, Property } from 'beanpath';
import { required } from '../contact.ts';

@Entity()
export class MediaType {
  id?: number;
  @Property(required) name = '';
}
