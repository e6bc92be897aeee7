/** A new record needs a key before the database has given it one. These numbers are too far down to be real keys. */
import type { Stored } from '../../../data/store.ts';

const lowest = -(2 ** 52) - 2 ** 48;

let next = lowest;

/** The first of some that nothing in this process has had. */
export function reservePlaceholders(count: number): number {
  return (next += count) - count;
}

const isHandedOut = (number: number): boolean => number >= lowest && number < next;

export const isPlaceholder = (part: Stored): boolean => typeof part !== 'object' && isHandedOut(Number(part));

/** Whether code has worked a stand-in into another value, such as an invoice's number. */
export const showsPlaceholder = (value: Stored): boolean =>
  typeof value !== 'object' &&
  (String(value).match(/\b4\d{15}\b/g) ?? []).some((digits) => isHandedOut(-Number(digits)));
