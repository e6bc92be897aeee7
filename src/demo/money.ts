import { Decimal } from 'beanpath/decimal';
import * as z from 'zod/mini';

export const dollars = { style: 'currency', currency: 'USD' } as const;

export const price = z.instanceof(Decimal).check(z.refine((amount) => amount.gte(0), 'Must be 0 or more'));

/** Rounds to whole cents. Only a share of an amount needs it, since sums are exact. */
export const cents = (amount: Decimal): Decimal => amount.toDecimalPlaces(2);

export const sum = (amounts: Decimal[]): Decimal =>
  amounts.reduce((total, amount) => total.plus(amount), new Decimal(0));
