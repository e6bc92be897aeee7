import { classOf, shapeOfClass, shapeOfObject, shapeOfValue } from '../../model/facts/class-shape.ts';
import { type Shape, type StoredField, unknownType, type ValueType } from '../../model/facts/shape.ts';
import { isDecimal, storedForm, taggedCodecOf } from '../../model/values/custom-types.ts';
import { decimalText } from '../../model/values/decimal-text.ts';
import { isDomainObject } from '../../model/values/live-values.ts';
import { entityOf, type Key } from '../../model/values/record-key.ts';
import type { Data, Stored } from '../store.ts';

/** What a store has given as `$undeclared` with each part. It gets that back with the part. */
export const undeclaredFields = new WeakMap<object, Stored>();

/** Gives the key of a referenced record. */
export type KeyFinder = (entity: object) => Key;

/** An object's fields, with the types that will be known when it is loaded: not those seen in its values. */
export function declaredFields(shape: Shape): StoredField[] {
  if (shape.typed || !shape.class) return shape.fields;
  const known = shapeOfClass(shape.class).fields;
  return shape.fields.map(
    ({ name }) => known.find((field) => field.name === name) ?? { name, type: unknownType },
  );
}

/** Turns objects into plain data. Where the declared type does not say what a value is, the data does. */
export class Encoder {
  readonly #keyOf: KeyFinder;
  readonly #within: object[] = [];

  constructor(keyOf: KeyFinder) {
    this.#keyOf = keyOf;
  }

  /** The stored fields of an entity or part. An absent value is null. */
  fields(object: object, declared: Shape | undefined): Data {
    if (this.#within.includes(object)) {
      throw new Error(
        `A ${shapeOfObject(object).name} contains itself, so it cannot be stored. Mark the way back with @Transient().`,
      );
    }
    this.#within.push(object);
    const shape = shapeOfValue(object, declared);
    const data: Record<string, Stored> = {};
    if (shape.class && shape.class !== declared?.class) data.$type = shape.name;
    for (const field of declaredFields(shape)) data[field.name] = this.field(object, field);
    if (undeclaredFields.has(object)) data.$undeclared = undeclaredFields.get(object)!;
    this.#within.pop();
    return data;
  }

  field(object: object, { name, type }: StoredField): Stored {
    return this.value((object as Record<string, unknown>)[name], type, name);
  }

  value(value: unknown, type: ValueType, field: string): Stored {
    if (value === undefined || value === null || typeof value === 'function') return null;
    if (typeof value !== 'object' && typeof value !== 'symbol')
      return (isDecimal(type) && decimalText(value as string)) || (value as Stored);
    if (type.kind === 'custom' && value instanceof type.codec.type) return storedForm(value, type.codec);
    if (value instanceof Date) return new Date(value);
    if (value instanceof Blob) return value;
    const item = (each: unknown): Stored =>
      this.value(each, type.kind === 'list' ? type.item : unknownType, field);
    if (Array.isArray(value)) return Array.from(value, item);
    if (value instanceof Set)
      return type.kind === 'list' && type.set ? Array.from(value, item) : { $set: Array.from(value, item) };
    if (value instanceof Map) return { $map: Array.from(value, item) };
    if (value instanceof URL) return { $url: value.href };
    const codec = taggedCodecOf(value);
    if (codec) return { $value: storedForm(value as object, codec), $of: codec.name };
    if (!isDomainObject(value)) {
      throw new Error(
        `The ${classOf(Object(value) as object).name} in \`${field}\` cannot be stored. Describe its class with defineValueType, or mark the field with @Transient().`,
      );
    }
    const declared = type.kind === 'object' ? type.shape() : undefined;
    const entity = entityOf(value);
    if (entity) {
      const key = this.#keyOf(value);
      return declared?.entity?.name === entity.name ? key : { $entity: entity.name, $key: key };
    }
    if (classOf(value) !== Object || declared?.typed) return this.fields(value, declared);
    const entries = Object.entries(value).map(([name, each]): [string, Stored] => [
      name,
      this.value(each, unknownType, name),
    ]);
    return entries.some(([name]) => name.startsWith('$') || name === '__proto__')
      ? { $object: entries }
      : Object.fromEntries(entries);
  }
}
