import { Value } from 'beanpath';
import { Decimal } from 'beanpath/decimal';
import { cents } from '../money.ts';

export class TaxService {
  @Value('sales.taxRate') private rate!: number;

  /** The tax that a price includes. */
  taxIn(price: Decimal): Decimal {
    return cents(price.times(this.rate).div(Decimal.add(1, this.rate)));
  }
}
