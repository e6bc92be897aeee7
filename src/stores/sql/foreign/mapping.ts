/** Which column of another application's table each field of a class stands for. */
import type { Catalog, EntityType } from '../../../data/catalog.ts';
import { propertyOptionsIn } from '../../../model/checks/marked.ts';
import { subclassesOf } from '../../../model/facts/class-shape.ts';
import { Entity } from '../../../model/facts/decorators.ts';
import type { PropertyOptions } from '../../../model/facts/decorators.ts';
import { argumentsOf } from '../../../model/facts/marks.ts';
import { unknownType } from '../../../model/facts/shape.ts';
import { didYouMean } from '../../../model/text/words.ts';
import { type Reading, readingOf } from './readings.ts';
import type { ColumnInfo, DatabaseInfo, ForeignKeyInfo, TableInfo } from './schema/description.ts';
import { columnFor, tableCalled } from './schema/naming.ts';

/** Some columns that point at a record. */
export interface Join {
  columns: readonly ColumnInfo[];
  target: string;
  /** The target's columns, by position. Undefined for those of its key. */
  targetColumns?: readonly string[];
}

export type FieldMapping = { name: string } & (
  | { kind: 'value'; reading: Reading }
  | { kind: 'reference'; join: Join }
  | { kind: 'through'; table: TableInfo; from: Join; to: Join }
);

export interface Mapping {
  entity: EntityType;
  table: TableInfo;
  /** Those of the key come first. */
  fields: readonly FieldMapping[];
}

export interface Drift {
  /** What keeps the classes from working on the database, a sentence each. */
  faults: string[];
  /** The columns that no field stands for. */
  unmapped: { entity: string; table: TableInfo; column: ColumnInfo }[];
}

class Misfit extends Error {}

export const isForeign = ({ shape }: EntityType): boolean => shape.entity!.table !== undefined;

export const columnsOf = (field: FieldMapping): readonly ColumnInfo[] =>
  field.kind === 'value' ? [field.reading.column] : field.kind === 'reference' ? field.join.columns : [];

/** The first of the fields that stand for a column. */
export const fieldWith = ({ fields }: Mapping, column: ColumnInfo): FieldMapping | undefined =>
  fields.find((field) => columnsOf(field).includes(column));

const namesIn = (columns: readonly ColumnInfo[]): string[] => columns.map(({ name }) => name);

function readable(table: TableInfo, column: ColumnInfo): ColumnInfo {
  if (column.may.read) return column;
  throw new Misfit(`This role may not read the column "${column.name}" of ${table.id}.`);
}

function columnCalled(table: TableInfo, name: string): ColumnInfo {
  const column =
    table.columns.find((each) => each.name === name) ??
    table.columns.find((each) => each.name.toLowerCase() === name.toLowerCase());
  if (column) return readable(table, column);
  throw new Misfit(`${table.id} has no column "${name}".${didYouMean(name, namesIn(table.columns))}`);
}

function usualColumn(table: TableInfo, field: string, isReference: boolean): ColumnInfo {
  const column = columnFor(table, field, isReference);
  if (column) return readable(table, column);
  const hint = didYouMean(field, namesIn(table.columns));
  throw new Misfit(
    `${table.id} has no such column.${hint} Name one with @Property({ column }), or remove the field.`,
  );
}

class Mapper {
  readonly #entities: ReadonlyMap<string, EntityType>;
  readonly #info: DatabaseInfo;

  constructor(entities: readonly EntityType[], info: DatabaseInfo) {
    this.#entities = new Map(entities.map((entity) => [entity.name, entity]));
    this.#info = info;
  }

  tableCalled(id: string): TableInfo {
    const table = tableCalled(this.#info, id);
    if (table) return table;
    const broken = this.#info.unreadable.find((each) => each.id === id);
    const ids = this.#info.tables.map((each) => each.id);
    throw new Misfit(
      broken
        ? `${id} cannot be read: ${broken.reason}`
        : `The database has no table "${id}".${didYouMean(id, ids)}`,
    );
  }

  field(entity: EntityType, table: TableInfo, name: string): FieldMapping {
    const stored = entity.table.columns.get(name)!;
    const { column, through } = optionsOf(entity, name);
    const given = column === undefined ? undefined : [column].flat().map((each) => columnCalled(table, each));
    if (stored.type === 'list' && stored.item.type === 'reference') {
      if (!through) throw new Misfit('A list of references needs its join table: @Property({ through }).');
      return this.#through(name, entity, stored.item.target, through);
    }
    if (through) throw new Misfit('`through` is for a list of references.');
    if (stored.type === 'reference') {
      const only = this.#keysTo(table, stored.target);
      const isOnly = only.length === 1 && !columnFor(table, name, true);
      const columns =
        given ??
        (isOnly
          ? only[0]!.columns.map((each) => columnCalled(table, each))
          : [usualColumn(table, name, true)]);
      return { name, kind: 'reference', join: this.#join(table, columns, stored.target) };
    }
    if (given && given.length !== 1) throw new Misfit('Only a reference can have several columns.');
    const type = entity.shape.fields.find((field) => field.name === name)?.type ?? unknownType;
    const reading = readingOf(
      given?.[0] ?? usualColumn(table, name, false),
      stored,
      type,
      this.#info.dialect,
    );
    if (typeof reading === 'string') throw new Misfit(reading);
    const isKeyType = ['string', 'number', 'bigint', 'day'].includes(stored.type);
    if (entity.table.key.includes(name) && !isKeyType)
      throw new Misfit(
        'A part of a key must be text, a number or a reference. Any column can be read as text.',
      );
    return { name, kind: 'value', reading };
  }

  #tableOf(target: string): TableInfo {
    const { table, isKeyless } = this.#entities.get(target)!.shape.entity!;
    if (table === undefined)
      throw new Misfit(
        `${target} has no \`table\`, so no column here can refer to it. Let ${target} hold the reference.`,
      );
    if (isKeyless) throw new Misfit(`${target} has no key, so nothing can refer to it.`);
    return this.tableCalled(table);
  }

  #keysTo({ foreignKeys }: TableInfo, target: string): ForeignKeyInfo[] {
    const { id } = this.#tableOf(target);
    return foreignKeys.filter((key) => key.target === id);
  }

  #join(table: TableInfo, columns: readonly ColumnInfo[], target: string): Join {
    const names = namesIn(columns);
    const declared = this.#keysTo(table, target).find(
      (key) => key.columns.length === names.length && names.every((name) => key.columns.includes(name)),
    );
    const targetColumns =
      declared && names.map((name) => declared.targetColumns[declared.columns.indexOf(name)]!);
    const width = this.#keyWidth(target);
    if (!declared && columns.length !== width)
      throw new Misfit(`The key of ${target} has ${width} columns. Name as many with @Property({ column }).`);
    return { columns, target, targetColumns };
  }

  #keyWidth(name: string): number {
    const { key, columns } = this.#entities.get(name)!.table;
    const widths = key
      .map((part) => columns.get(part)!)
      .map((column) => (column.type === 'reference' ? this.#keyWidth(column.target) : 1));
    return widths.reduce((sum, width) => sum + width, 0);
  }

  #through(
    name: string,
    owner: EntityType,
    target: string,
    through: NonNullable<PropertyOptions['through']>,
  ): FieldMapping {
    const {
      table: id,
      from,
      to,
    } = typeof through === 'string' ? { table: through, from: undefined, to: undefined } : through;
    const table = this.tableCalled(id);
    const joinTo = (entity: string, given: string | readonly string[] | undefined): Join => {
      const keys = this.#keysTo(table, entity);
      const names = given ?? (keys.length === 1 && owner.name !== target ? keys[0]!.columns : undefined);
      if (names === undefined)
        throw new Misfit(
          `The foreign keys of ${table.id} do not tell which columns to use. Write through: { table, from, to }.`,
        );
      return this.#join(
        table,
        [names].flat().map((each) => columnCalled(table, each)),
        entity,
      );
    };
    return { name, kind: 'through', table, from: joinTo(owner.name, from), to: joinTo(target, to) };
  }
}

function optionsOf({ shape }: EntityType, name: string): PropertyOptions {
  const declared = shape.declarations.find((each) => each.name === name && !each.static);
  return declared ? propertyOptionsIn(declared.marks) : {};
}

/** What a class declares that only a table of our own could hold. */
function unsupportedIn({ shape, computed, class: type }: EntityType): string[] {
  const { migrations, indexes } = argumentsOf(shape.marks, Entity)?.[0] ?? {};
  const faults: [unknown, string][] = [
    [migrations?.length, '`migrations` cannot change a table of another application.'],
    [indexes?.length, '`indexes` cannot be added to a table of another application. Create them there.'],
    [
      computed.length,
      'The other application would not keep a @Stored getter up to date. Use a generated column.',
    ],
    [subclassesOf(type).length, 'Its table has no column that tells subclasses apart.'],
  ];
  return faults.flatMap(([applies, text]) => (applies ? text : []));
}

/** Maps the entities that have a `table`. The mappings are whole only where there are no faults. */
export function mapEntities(
  entities: readonly EntityType[],
  info: DatabaseInfo,
): { mappings: Mapping[]; faults: string[] } {
  const mapper = new Mapper(entities, info);
  const faults: string[] = [];
  function attempt<T>(place: string, work: () => T): T[] {
    try {
      return [work()];
    } catch (error) {
      if (!(error instanceof Misfit)) throw error;
      faults.push(`${place}: ${error.message}`);
      return [];
    }
  }
  const mappings = entities.filter(isForeign).flatMap((entity) =>
    attempt(entity.name, (): Mapping => {
      const { table: id, isKeyless, key } = entity.shape.entity!;
      const table = mapper.tableCalled(id!);
      faults.push(...unsupportedIn(entity).map((text) => `${entity.name}: ${text}`));
      const names = new Set([...(isKeyless ? [] : key), ...entity.shape.fields.map(({ name }) => name)]);
      const fields = [...names].flatMap((name) =>
        attempt(`${entity.name}.${name}`, () => mapper.field(entity, table, name)),
      );
      return { entity, table, fields };
    }),
  );
  return { mappings, faults };
}

/** Where classes and database have come apart. */
export function driftOf({ entities }: Catalog, info: DatabaseInfo): Drift {
  const { mappings, faults } = mapEntities(entities, info);
  const unmapped = mappings.flatMap(({ entity, table, fields }) => {
    const used = new Set(fields.flatMap(columnsOf));
    return table.columns
      .filter((column) => !used.has(column))
      .map((column) => ({ entity: entity.name, table, column }));
  });
  return { faults, unmapped };
}
