import { ColumnOrder, Format, Property } from 'beanpath';
import { Decimal } from 'beanpath/decimal';
import * as z from 'zod/mini';
import type { Track } from '../catalog/track.ts';
import { cents, dollars, price } from '../money.ts';

@ColumnOrder('track', 'unitPrice', 'quantity', 'amount')
export class InvoiceLine {
  /** The line's number in the system that it came from. */
  id?: number;
  track!: Track;
  @Format(dollars) @Property(price) unitPrice = new Decimal(0);
  @Property(z.int().check(z.minimum(1)), { total: 'sum' }) quantity = 1;

  getTrack(): Track {
    return this.track;
  }

  // A line keeps the price at which it was sold, whatever the catalog says later.
  setTrack(track: Track): void {
    this.track = track;
    this.unitPrice = track.unitPrice;
  }

  @Format(dollars)
  @Property({ total: 'sum' })
  get amount(): Decimal {
    return cents(this.unitPrice.times(this.quantity));
  }
}
