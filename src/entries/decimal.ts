import { defineUnlessTaken } from '../model/values/custom-types.ts';
import { decimalCodec } from '../model/values/decimal-codec.ts';

export { Decimal } from 'decimal.js';

defineUnlessTaken(decimalCodec);
