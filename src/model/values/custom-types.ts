import type { Class } from '../facts/facts.ts';
import type { ValueType } from '../facts/shape.ts';

export interface ValueTypeOptions<
  T extends object = object,
  S extends string | number | bigint = string | number | bigint,
> {
  /** The type's name in the source. */
  name: string;
  type: Class<T>;
  /** Reads what the user has typed. What it throws is shown beside the field. */
  parse(text: string, locale: string | undefined): T;
  /** The text that is shown and edited. */
  format(value: T, locale: string | undefined): string;
  /** What stores hold and sort by. By default `string`. */
  storedAs?: 'string' | 'number' | 'bigint';
  store(value: T): S;
  load(stored: S): T;
}

const defined = new Map<string, ValueTypeOptions>();

/**
 * Makes a class of your own a single value, edited as text. Call it before the first app starts.
 *
 * @example
 * defineValueType({ name: 'Decimal', type: Decimal, parse: Decimal.of, format: String, store: String, load: Decimal.of });
 */
export function defineValueType<T extends object, S extends string | number | bigint = string>(
  options: ValueTypeOptions<T, S>,
): void {
  defined.set(options.name, options as unknown as ValueTypeOptions);
}

export const customTypeNamed = (name: string): ValueType | undefined =>
  defined.has(name) ? { kind: 'custom', codec: defined.get(name)! } : undefined;

export function customTypeOf(type: Class): ValueType | undefined {
  for (const codec of defined.values())
    if (type === codec.type || type.prototype instanceof codec.type) return { kind: 'custom', codec };
  return undefined;
}
