import { Entity, Property } from 'beanpath';
import { required } from '../contact.ts';
import { writers } from '../roles.ts';

@Entity({ icon: 'file', write: writers })
export class MediaType {
  id?: number;
  @Property(required) name = '';
}
