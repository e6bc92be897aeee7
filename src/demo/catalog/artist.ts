import { Entity, Property } from 'beanpath';
import * as z from 'zod/mini';
import { required } from '../contact.ts';
import { writers } from '../roles.ts';

@Entity({ icon: 'mic', write: writers })
export class Artist {
  id?: number;
  @Property(required) name = '';
  @Property(z.url()) website?: string;
}
