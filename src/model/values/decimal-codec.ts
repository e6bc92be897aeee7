import { Decimal } from 'decimal.js';
import type { Codec } from './custom-types.ts';

/** Only `beanpath/decimal` and the compiler import this, so that no other page loads decimal.js. */
export const decimalCodec: Codec = {
  name: 'Decimal',
  type: Decimal,
  storedAs: 'decimal',
  store: String,
  load: (text) => new Decimal(text),
};
