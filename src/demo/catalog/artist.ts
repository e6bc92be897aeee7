import { Entity, Property } from 'beanpath';
import { required } from '../contact.ts';

@Entity()
export class Artist {
  id?: number;
  @Property(required) name = '';
}
