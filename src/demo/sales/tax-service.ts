import { Value } from 'beanpath';
import { cents } from '../money.ts';

export class TaxService {
  @Value('sales.taxRate') private rate!: number;

  /** The tax that a price includes. */
  taxIn(price: number): number {
    return cents((price * this.rate) / (1 + this.rate));
  }
}
