/** The values of `@Stored` getters. They join a record's data only on its way to the store, so they are never an edit. */
import { readMember } from '../../model/elements/labels.ts';
import { shapeOfValue } from '../../model/facts/class-shape.ts';
import { itemType, type Shape, type ValueType } from '../../model/facts/shape.ts';
import { isDecimal } from '../../model/values/custom-types.ts';
import { decimalText } from '../../model/values/decimal-text.ts';
import type { EntityType } from '../catalog.ts';
import type { Change, Data, Stored } from '../store.ts';
import { Encoder, type KeyFinder } from './encode.ts';
import { stampField, stampOf } from './stamp.ts';
import { isList, pick } from './stored-values.ts';

/** NaN, an infinity and an invalid date become empty, since not every store can hold them. */
function finite(value: Stored, type: ValueType): Stored {
  if (isList(value)) return value.map((item) => finite(item, itemType(type)));
  const isNumeric = typeof value === 'number' || value instanceof Date || isDecimal(type);
  return isNumeric && !Number.isFinite(Number(value)) ? null : value;
}

/** Gives the fields of a record and its parts together with their `@Stored` values. */
export class ComputingEncoder extends Encoder {
  readonly #failed: ((error: unknown) => void) | undefined;

  /** With `failed`, a getter that throws gives an empty value. */
  constructor(keyOf: KeyFinder, failed?: (error: unknown) => void) {
    super(keyOf);
    this.#failed = failed;
  }

  override fields(object: object, declared: Shape | undefined): Data {
    const data: Record<string, Stored> = super.fields(object, declared);
    for (const member of shapeOfValue(object, declared).computed) {
      try {
        const value = finite(this.value(readMember(object, member), member.type, member.name), member.type);
        if (isDecimal(member.type) && value !== null && decimalText(value as string) === undefined)
          throw new RangeError(`\`${member.name}\` cannot be stored, since it has too many digits.`);
        data[member.name] = value;
      } catch (error) {
        if (!this.#failed) throw error;
        this.#failed(error);
        data[member.name] = null;
      }
    }
    return data;
  }
}

/** A change that also writes the `@Stored` values of its record, and those within the fields that it writes. */
export function withComputed(change: Change, record: object, entity: EntityType, keyOf: KeyFinder): Change {
  if (entity.computed.length === 0 || (change.type !== 'insert' && change.type !== 'update')) return change;
  const all = new ComputingEncoder(keyOf).fields(record, entity.shape);
  if (change.type === 'insert')
    return { ...change, data: { ...change.data, ...all, [stampField]: stampOf(entity) } };
  const own = entity.computed.filter((path) => Object.hasOwn(all, path));
  return { ...change, data: pick(all, [...Object.keys(change.data), ...own]) };
}
