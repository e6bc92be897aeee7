import { onceForEach } from '../../model/once-for-each.ts';
import { Refusal } from '../../model/text/language.ts';
import { inWords } from '../../model/text/words.ts';
import { entityOf, type Key } from '../../model/values/record-key.ts';
import type { Catalog, EntityType } from '../catalog.ts';
import type { Store } from '../store.ts';
import { originOf } from './origin.ts';

export const isUnset = (value: unknown): boolean => value === undefined || value === null || value === '';

/** Random digits are drawn for many ids at once, since each draw is dear. */
let digits = '';

/** `crypto.randomUUID` is missing on pages served over plain HTTP. */
export function randomId(): string {
  digits ||= Array.from(crypto.getRandomValues(new Uint8Array(12 * 32)), (byte) =>
    byte.toString(16).padStart(2, '0'),
  ).join('');
  const id = digits.slice(0, 24);
  digits = digits.slice(24);
  return id;
}

const keyField = ({ shape, table }: EntityType, name = table.key[0]) =>
  shape.fields.find((field) => field.name === name);

let standIns = 0;

/** No stored text starts with NUL. */
const standInOf = onceForEach((_record: object): string => `\0${++standIns}`);

/** Finds and generates the keys of objects. */
export class RecordKeys {
  readonly #catalog: Catalog;
  readonly #store: Store;
  /** Generated keys of new objects whose class has no field for them. */
  readonly #generated = new WeakMap<object, Key>();

  constructor(catalog: Catalog, store: Store) {
    this.#catalog = catalog;
    this.#store = store;
  }

  /** The key that an object's fields give it now. */
  current(object: object): Key {
    const entity = this.#catalog.of(object);
    if (entity.generatesKey && !keyField(entity)) {
      const key = originOf(object, this.#store)?.key ?? this.#generated.get(object);
      if (key !== undefined) return key;
    }
    const parts = entity.table.key.map((name) => this.#part(entity, name, Reflect.get(object, name)));
    return parts.length === 1 ? parts[0]! : parts;
  }

  of(object: object): Key {
    return originOf(object, this.#store)?.key ?? this.current(object);
  }

  /** A new record may have no key yet. In a query, a text of its own then stands for it. */
  orStandIn(object: object): Key {
    try {
      return this.of(object);
    } catch (error) {
      if (error instanceof Refusal) return standInOf(object);
      throw error;
    }
  }

  /** Checks a key that a caller gives. A reference in a composite key may be given as the record. */
  given(entity: EntityType, key: unknown): Key {
    const names = entity.table.key;
    if (names.length === 1) return this.#part(entity, names[0]!, key);
    if (!Array.isArray(key) || key.length !== names.length) {
      throw new TypeError(`The key of ${entity.name} is a list: [${names.join(', ')}].`);
    }
    return names.map((name, index) => this.#part(entity, name, key[index]));
  }

  /** Gives a new object the key, or the named part of it, that would otherwise be generated for it. */
  assign(object: object, key: Key, name?: string): void {
    const field = keyField(this.#catalog.of(object), name);
    if (field) Reflect.set(object, field.name, key);
    else this.#generated.set(object, key);
  }

  /** The key in an object's field, or the one that it has been given. It may be unset. */
  assigned(object: object, name?: string): unknown {
    const field = keyField(this.#catalog.of(object), name);
    return field ? Reflect.get(object, field.name) : this.#generated.get(object);
  }

  #part(entity: EntityType, name: string, value: unknown): Key {
    if (isUnset(value))
      throw new Refusal('{entity} needs a value for {field}.', { entity: entity.name, field: inWords(name) });
    if (entityOf(value)) return this.of(value as object);
    if (
      typeof value === 'string' ||
      typeof value === 'bigint' ||
      Number.isFinite(value) ||
      Array.isArray(value)
    )
      return value as Key;
    throw new TypeError(`The key \`${name}\` of ${entity.name} must be text, a number or a reference.`);
  }
}
