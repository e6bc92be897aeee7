import { Entity, Property } from 'beanpath';
import * as z from 'zod';

@Entity()
export class Deal {
  id?: number;
  name = '';
  city = '';
  price = 0;
  stage: 'lead' | 'offer' | 'won' | 'lost' = 'lead';
  @Property(z.iso.date()) closesOn = '';
}
