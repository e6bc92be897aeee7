import { Encoder, type KeyFinder } from '../../data/records/encode.ts';
import type { Stored } from '../../data/store.ts';
import type { ValueType } from '../../model/facts/shape.ts';

export type UnseenTest = (value: unknown) => boolean;

/** A value, or a collection of the same kind, without the records that a user may not see. */
export function withoutUnseen(value: unknown, isUnseen: UnseenTest): unknown {
  if (Array.isArray(value)) return value.filter((item) => !isUnseen(item));
  if (value instanceof Set) return new Set([...value].filter((item) => !isUnseen(item)));
  if (value instanceof Map) return new Map([...value].filter((pair) => !pair.some(isUnseen)));
  return isUnseen(value) ? undefined : value;
}

/** Leaves out those records at every depth. */
export class SeenEncoder extends Encoder {
  readonly #isUnseen: UnseenTest;

  constructor(keyOf: KeyFinder, isUnseen: UnseenTest) {
    super(keyOf);
    this.#isUnseen = isUnseen;
  }

  override value(value: unknown, type: ValueType, field: string): Stored {
    return super.value(withoutUnseen(value, this.#isUnseen), type, field);
  }
}
