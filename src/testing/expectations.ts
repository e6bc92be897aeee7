import { sameStored } from '../data/records/stored-values.ts';
import type { Stored } from '../data/store.ts';

const shown = (value: unknown): string =>
  JSON.stringify(value, (_, each: unknown) => (typeof each === 'bigint' ? `${each}n` : each));

/** The suite brings its own assertions, so that it runs under any test runner and in a browser. */
export function expectSame(actual: unknown, expected: unknown, what: string): void {
  if (!sameStored(actual as Stored, expected as Stored))
    throw new Error(`${what}: expected ${shown(expected)}, but got ${shown(actual)}`);
}

export async function expectRefusal<E extends Error>(
  attempt: Promise<unknown>,
  kind: new (...args: never[]) => E,
): Promise<E> {
  try {
    await attempt;
  } catch (error) {
    if (error instanceof kind) return error;
    throw error;
  }
  throw new Error(`Expected a ${kind.name}, but the store accepted the commit.`);
}
