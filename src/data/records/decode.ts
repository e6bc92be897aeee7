import { knownClasses, nameOfClass, shapeOfClass } from '../../model/facts/class-shape.ts';
import { tryConstruct } from '../../model/facts/construct.ts';
import type { Class } from '../../model/facts/facts.ts';
import { type Shape, unknownType, type ValueType } from '../../model/facts/shape.ts';
import { Refusal } from '../../model/text/language.ts';
import { type Codec, customTypeNamed } from '../../model/values/custom-types.ts';
import type { Key } from '../../model/values/record-key.ts';
import type { Address, Data, Stored } from '../store.ts';
import { undeclaredFields } from './encode.ts';
import { fieldOf, isData, isList } from './stored-values.ts';

/** Turns plain data back into objects. The records that it refers to must be at hand. */
export class Decoder {
  readonly #objectAt: (address: Address) => object;
  readonly #adopt: (object: object) => void;

  /** `adopt` sees each object that is made. */
  constructor(objectAt: (address: Address) => object, adopt: (object: object) => void) {
    this.#objectAt = objectAt;
    this.#adopt = adopt;
  }

  /** An instance of the class that the data names, not filled yet. A part that its class freezes is not frozen yet either. */
  create(
    data: Data,
    declared: Shape | undefined,
  ): { object: object; shape: Shape | undefined; isFrozen: boolean } {
    const shape = typeof data.$type === 'string' ? shapeNamed(data.$type, declared) : declared;
    const made = shape?.class ? construct(shape.class, shape) : {};
    const isFrozen = !shape?.entity && Object.isFrozen(made);
    const object = isFrozen ? thawed(made) : made;
    this.#adopt(object);
    return { object, shape, isFrozen };
  }

  /** Writes stored values into an object. A field that the data lacks keeps its initial value. */
  fill(object: object, shape: Shape | undefined, data: Data): void {
    const target = object as Record<string, unknown>;
    for (const { name, type } of shape?.fields ?? []) {
      const stored = fieldOf(data, name);
      if (stored === undefined) continue;
      const value = this.value(stored, type);
      if (value !== undefined || target[name] !== undefined) target[name] = value;
    }
    if (shape?.typed) return;
    // Without type facts, a field may be known only from the data.
    for (const [name, stored] of Object.entries(data)) {
      const isKey = shape?.entity && name === 'id';
      if (
        name.startsWith('$') ||
        isKey ||
        shape?.fields.some((field) => field.name === name) ||
        (shape?.class && name in object)
      )
        continue;
      target[name] = stored === null && !shape?.class ? null : this.value(stored, unknownType);
    }
  }

  value(stored: Stored, type: ValueType): unknown {
    if (stored === null) return type.nullable ? null : undefined;
    if (type.kind === 'custom' && typeof stored !== 'object') return loadCustom(stored, type.codec);
    const declared = type.kind === 'object' ? type.shape() : undefined;
    if (declared?.entity && !isData(stored))
      return this.#objectAt({ table: declared.entity.name, key: stored as Key });
    if (stored instanceof Date) return new Date(stored);
    const items = (list: Stored | undefined): unknown[] =>
      (list as Stored[]).map((item) => this.value(item, type.kind === 'list' ? type.item : nullable));
    if (isList(stored)) return type.kind === 'list' && type.set ? new Set(items(stored)) : items(stored);
    if (!isData(stored)) return stored;
    if (stored.$entity) return this.#objectAt({ table: stored.$entity as string, key: stored.$key as Key });
    if (stored.$set) return new Set(items(stored.$set));
    if (stored.$map) return new Map(items(stored.$map) as [unknown, unknown][]);
    if (stored.$object) return Object.fromEntries(items(stored.$object) as [string, unknown][]);
    if (stored.$of) return this.value(stored.$value!, customTypeNamed(stored.$of as string) ?? unknownType);
    if (stored.$url) return new URL(stored.$url as string);
    const { object, shape, isFrozen } = this.create(
      stored,
      declared?.typed || declared?.class ? declared : undefined,
    );
    this.fill(object, shape, stored);
    if (stored.$undeclared) undeclaredFields.set(object, stored.$undeclared);
    // A part that comes with a server's answers has yet to take those on.
    return isFrozen && !stored.$view ? Object.freeze(object) : object;
  }
}

/** A value that its type no longer reads stays as it is, and is shown as invalid. */
function loadCustom(stored: string | number | bigint | boolean, codec: Codec): unknown {
  try {
    return codec.load(codec.storedAs === 'decimal' ? String(stored) : (stored as string));
  } catch {
    return stored;
  }
}

const nullable: ValueType = { ...unknownType, nullable: true };

export function shapeNamed(name: string, declared: Shape | undefined): Shape {
  if (declared?.name === name) return declared;
  const named = knownClasses().filter((type) => nameOfClass(type) === name);
  const base = declared?.class;
  const type = named.findLast((each) => base && each.prototype instanceof base) ?? named.at(-1);
  if (type) return shapeOfClass(type);
  throw new Refusal('A stored record holds a {name}, but no class of that name is loaded.', { name });
}

/** A part whose constructor needs arguments, or throws without them, is made without it; its fields are all stored. */
function construct(type: Class, shape: Shape): object {
  if (shape.entity) return Reflect.construct(type, []) as object;
  const needsArguments = shape.needsArguments ?? (!shape.typed && type.length > 0);
  return (
    (needsArguments ? undefined : tryConstruct(shape)) ?? (Object.create(type.prototype as object) as object)
  );
}

/** A copy of a frozen object that can be written to. */
function thawed(frozen: object): object {
  const fields = Object.getOwnPropertyDescriptors(frozen);
  for (const field of Object.values(fields)) {
    field.configurable = true;
    if ('value' in field) field.writable = true;
  }
  return Object.create(Object.getPrototypeOf(frozen) as object, fields) as object;
}
