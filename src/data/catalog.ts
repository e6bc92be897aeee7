import { classOf, shapeOfClass, subclassesOf } from '../model/facts/class-shape.ts';
import { Entity } from '../model/facts/decorators.ts';
import type { Class } from '../model/facts/facts.ts';
import { argumentsOf } from '../model/facts/marks.ts';
import { type Shape, storedValuesOf, type ValueType } from '../model/facts/shape.ts';
import { didYouMean } from '../model/text/words.ts';
import { generatesKey, type Key } from '../model/values/record-key.ts';
import { shapeNamed } from './records/decode.ts';
import { stampField } from './records/stamp.ts';
import { addressIn, isData, isList, itemColumn, linksIn } from './records/stored-values.ts';
import { uniqueRulesOf } from './records/unique-rules.ts';
import { defaultsOf, upgradeOf } from './records/upgrade.ts';
import type { Address, Column, Columns, Stored, Table } from './store.ts';

/** An entity of an app: its class, and the table that its records are kept in. */
export interface EntityType {
  readonly name: string;
  readonly class: Class;
  readonly shape: Shape;
  readonly table: Table;
  readonly generatesKey: boolean;
  /** The paths of its `@Stored` getters, with those of its subclasses and parts. */
  readonly computed: readonly string[];
}

/** For a store that must know more of a table's class than the table says. */
export const entityOfTable = new WeakMap<Table, EntityType>();

/** The entities of one app. */
export class Catalog {
  readonly entities: readonly EntityType[];
  readonly #byName: ReadonlyMap<string, EntityType>;
  readonly #shapes: readonly Shape[];
  readonly #columns = new Map<Shape, Map<string, Column>>();

  readonly #computed = new Set<Column>();

  constructor(classes: readonly Class[]) {
    this.#shapes = classes.map(shapeOfClass);
    this.entities = this.#shapes.map((shape) => {
      const { name, key } = shape.entity!;
      const columns = new Map(this.#columnsOf(shape));
      const generated = generatesKey(shape);
      if (generated && (columns.get(key[0]!)?.type ?? 'any') === 'any')
        columns.set(key[0]!, { type: 'number' });
      const computed = this.#computedIn(this.#columnsOf(shape), []);
      if (computed.length > 0) columns.set(stampField, { type: 'number' });
      const shapeNamed = (type: unknown): Shape =>
        subclassesOf(shape.class!)
          .map(shapeOfClass)
          .find((each) => each.name === type) ?? shape;
      const table = {
        name,
        key,
        columns,
        indexes: argumentsOf(shape.marks, Entity)?.[0]?.indexes,
        unique: uniqueRulesOf(shape),
        untyped: !shape.typed,
        ...upgradeOf(shape, columns, shapeNamed),
        defaults: () =>
          [
            shape,
            ...subclassesOf(shape.class!)
              .map(shapeOfClass)
              .filter((each) => each.entity?.name === name),
          ].map(defaultsOf),
      };
      return { name, class: shape.class!, shape, table, generatesKey: generated, computed };
    });
    for (const entity of this.entities) entityOfTable.set(entity.table, entity);
    this.#byName = new Map(this.entities.map((entity) => [entity.name, entity]));
  }

  find(name: string): EntityType | undefined {
    return this.#byName.get(name);
  }

  /** The entity with a name or of a class. Throws where the app has none. */
  get(which: string | Class): EntityType {
    if (typeof which !== 'string' && typeof which !== 'function')
      throw new TypeError('Name an entity by its class or its name.');
    const name =
      typeof which === 'string' ? which : (shapeOfClass(which).entity?.name ?? shapeOfClass(which).name);
    const entity = this.find(name);
    if (entity) return entity;
    const hint =
      didYouMean(name, this.#byName.keys()) ||
      " Mark the class with @Entity() and add it to the app's entities.";
    throw new Error(`The app has no entity ${name}.${hint}`);
  }

  of(object: object): EntityType {
    return this.get(classOf(object));
  }

  /** The entities whose records a property of this shape may refer to. */
  candidatesFor(shape: Shape): EntityType[] {
    return this.entities.filter(
      (entity) =>
        entity.name === shape.entity?.name || (shape.class && entity.class.prototype instanceof shape.class),
    );
  }

  /** The references in a value of no declared type, in which each object names its class. */
  linksInTagged(value: Stored): Address[] {
    if (isList(value)) return value.flatMap((item) => this.linksInTagged(item));
    if (!isData(value)) return [];
    const own =
      typeof value.$type === 'string'
        ? linksIn(value, this.#columnsOf(shapeNamed(value.$type, undefined)))
        : (addressIn(value, undefined) ?? []);
    return [own, Object.values(value).flatMap((inner) => this.linksInTagged(inner))].flat();
  }

  /** Reads a key back from `keyText`. Undefined where the text can be no key of the entity. */
  parseKey(entity: EntityType, text: string): Key | undefined {
    const parts = text.split(',');
    const next = ({ table }: EntityType): Key => {
      const key = table.key.map((name): Key => {
        const column = table.columns.get(name)!;
        if (column.type === 'reference') return next(this.get(column.target));
        if (parts.length === 0) throw new SyntaxError('Too few parts');
        const part = decodeURIComponent(parts.shift()!);
        const value =
          column.type === 'bigint' ? BigInt(part) : column.type === 'number' ? Number(part) : part;
        if (String(value) !== part || Number.isNaN(value)) throw new SyntaxError('Not a number');
        return value;
      });
      return key.length === 1 ? key[0]! : key;
    };
    try {
      // A comma needs no escaping where the key has just one part.
      if (
        entity.table.key.length === 1 &&
        entity.table.columns.get(entity.table.key[0]!)?.type === 'string'
      ) {
        return decodeURIComponent(text);
      }
      const key = next(entity);
      return parts.length === 0 ? key : undefined;
    } catch {
      return undefined;
    }
  }

  /** The fields of a shape, and those of its subclasses, which are stored in the same place. */
  #columnsOf(shape: Shape): Columns {
    const known = this.#columns.get(shape);
    if (known) return known;
    const columns = new Map<string, Column>();
    this.#columns.set(shape, columns);
    const subclasses = (shape.class ? subclassesOf(shape.class) : []).map(shapeOfClass);
    for (const each of [shape, ...subclasses.filter((other) => other.entity?.name === shape.entity?.name)]) {
      for (const value of storedValuesOf(each)) {
        const { name, type } = value;
        const column = this.#columnFor(type);
        const clashes = columns.has(name) && columns.get(name)!.type !== column.type;
        if (clashes || !columns.has(name)) columns.set(name, clashes ? { type: 'any' } : column);
        if (!each.fields.includes(value)) this.#computed.add(columns.get(name)!);
      }
    }
    return columns;
  }

  #computedIn(columns: Columns, within: readonly Columns[]): string[] {
    return [...columns].flatMap(([name, column]) => {
      const item = itemColumn(column);
      if (this.#computed.has(column)) return [name];
      if (item.type !== 'part' || within.includes(item.columns)) return [];
      return this.#computedIn(item.columns, [...within, item.columns]).map((path) => `${name}.${path}`);
    });
  }

  #columnFor(type: ValueType): Column {
    switch (type.kind) {
      case 'unknown':
        return { type: 'any' };
      case 'custom':
        return { type: type.codec.storedAs ?? 'string' };
      case 'list':
        return { type: 'list', item: this.#columnFor(type.item) };
      case 'enum': {
        const kinds = new Set(
          type.options.map(({ value }) => typeof value as 'string' | 'number' | 'boolean'),
        );
        return { type: kinds.size === 1 ? [...kinds][0]! : 'any' };
      }
      case 'object': {
        const shape = type.shape();
        if (!shape.entity) return { type: 'part', columns: this.#columnsOf(shape) };
        const mixed = this.#shapes.some(
          (other) => shape.class && other.class!.prototype instanceof shape.class,
        );
        return { type: 'reference', target: shape.entity.name, mixed };
      }
      default:
        return { type: type.kind };
    }
  }
}
