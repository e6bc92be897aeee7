/** A new record needs a key before the database has given it one. These numbers are too far down to be real keys. */
import type { Stored } from '../../../data/store.ts';

const [lowest, highest] = [-(2 ** 52) - 2 ** 48, -(2 ** 52)];

let next = lowest;

/** The first of some that nothing in this process has had. */
export function reservePlaceholders(count: number): number {
  return (next += count) - count;
}

export function isPlaceholder(part: Stored): boolean {
  const number = typeof part === 'object' ? 0 : Number(part);
  return number >= lowest && number < highest;
}
