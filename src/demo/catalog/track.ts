import { Action, ColumnOrder, Entity, Format, Property, Title } from 'beanpath';
import { Decimal } from 'beanpath/decimal';
import * as z from 'zod/mini';
import { required } from '../contact.ts';
import { cents, dollars, price } from '../money.ts';
import { writers } from '../roles.ts';
import type { Album } from './album.ts';
import type { Genre } from './genre.ts';
import type { MediaType } from './media-type.ts';

const count = z.int().check(z.minimum(0));

@Entity({ icon: 'music', write: writers })
@ColumnOrder('name', 'album', 'genre', 'composer', 'duration', 'unitPrice')
export class Track {
  id?: number;
  @Property(required) name = '';
  album?: Album;
  genre?: Genre;
  mediaType!: MediaType;
  composer?: string;
  @Property(count) milliseconds = 0;
  @Title('File size') @Format({ style: 'unit', unit: 'byte' }) @Property(count) bytes?: number;
  @Format(dollars) @Property(price) unitPrice = new Decimal('0.99');

  get duration(): string {
    const seconds = Math.round(this.milliseconds / 1000);
    return `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, '0')}`;
  }

  /** Lowers the price by a percentage. */
  @Action({ parameters: { percent: z.int().check(z.minimum(1), z.maximum(90)) } })
  discount(percent = 10): void {
    this.unitPrice = cents(this.unitPrice.times(100 - percent).div(100));
  }

  disableDiscount(): false | string {
    return this.unitPrice.lt('0.5') && 'Tracks under $0.50 get no discount';
  }
}
