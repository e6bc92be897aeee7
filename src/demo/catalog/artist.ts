import { Entity, Property } from 'beanpath';
import * as z from 'zod/mini';
import { required } from '../contact.ts';

@Entity()
export class Artist {
  id?: number;
  @Property(required) name = '';
  @Property(z.url()) website?: string;
}
