/** The statements that change one row of another application's table, and the pairs of its lists. */
import { randomUUID } from 'node:crypto';
import { sql } from 'kysely';
import { addressText, fieldOf, isList } from '../../../data/records/stored-values.ts';
import { ValueRefusal } from '../../../data/records/value-refusal.ts';
import { type Address, ConflictError, type Data, type Stored } from '../../../data/store.ts';
import { type Key, keyText } from '../../../model/values/record-key.ts';
import { columnList, type Fragment } from '../queries/query-table.ts';
import type { Dialect, Raw } from './dialects/dialect.ts';
import type { ForeignDatabase } from './foreign-database.ts';
import type { ForeignTable, HeldRow } from './foreign-table.ts';
import { formOf, idOf, leavesOf, readKey } from './key-forms.ts';
import { columnsOf, type FieldMapping, fieldWith, type Join } from './mapping.ts';
import { notMade } from './objections.ts';
import { isPlaceholder, showsPlaceholder } from './placeholders.ts';
import type { Reading } from './readings.ts';
import type { ColumnInfo } from './schema/description.ts';

/** The parameter for each column to write. */
type Cells = Map<ColumnInfo, unknown>;

export interface Writing {
  table: ForeignTable;
  /** The record as its caller knows it. */
  address: Address;
  /** The fields to write. */
  data: Data;
  /** Cells to write in place of what their fields would give, and for columns that have no field. */
  exact?: ReadonlyMap<ColumnInfo, Raw>;
}

const keysIn = (list: Stored | undefined): Map<string, Key> =>
  new Map((isList(list) ? (list as Key[]) : []).map((key) => [keyText(key), key]));

/** It lasts for one commit. */
export class RowWriter {
  readonly #foreign: ForeignDatabase;
  readonly #dialect: Dialect;
  readonly #examples = new Map<ColumnInfo, Raw>();
  readonly #targets = new Map<string, Raw[]>();

  constructor(foreign: ForeignDatabase) {
    this.#foreign = foreign;
    this.#dialect = foreign.dialect;
  }

  /** Gives the key that the row has got. `counters` says which of those to write, where the record has a value for them. */
  async insert(writing: Writing, counters: 'none' | 'usual' | 'all'): Promise<Key> {
    const { table, data } = writing;
    const info = table.mapping.table;
    const cells = await this.#cellsFor(writing, data, undefined);
    for (const [column, cell] of cells) {
      const isCounted =
        column.generated === 'counter' && (counters === 'none' || (column.isAlways && counters !== 'all'));
      // An empty value is written only where it differs from what the column would get.
      const isUsual =
        cell === null &&
        !(
          writing.exact?.has(column) ||
          (column.default && 'literal' in column.default && !column.isRequired)
        );
      if (isCounted || isUsual || (!column.may.insert && (cell === null || column.default)))
        cells.delete(column);
    }
    for (const field of this.#dialect.nowLike ? table.mapping.fields : []) {
      if (field.kind !== 'value' || cells.has(field.reading.column) || !field.reading.column.default)
        continue;
      const now = this.#dialect.nowLike!(field.reading, await this.#exampleOf(table, field.reading));
      if (now !== undefined) cells.set(field.reading.column, now);
    }
    const leaves = leavesOf(table.key);
    for (const { own } of leaves) if (own && !cells.has(own)) await this.#supply(table, own, cells);
    const { alias, clause } = this.#dialect.inserted(info);
    const [names, values] = [[...cells.keys()].map(({ name }) => sql.id(name)), [...cells.values()]];
    const overriding = [...cells.keys()].some(({ isAlways }) => isAlways) ? this.#dialect.overriding : sql``;
    const given =
      cells.size > 0
        ? sql`(${sql.join(names)}) ${overriding} values (${sql.join(values)})`
        : sql`default values`;
    const inserting = sql`insert into ${table.id} ${clause} ${given}`;
    const raws = (of: string): Fragment =>
      sql.join(
        leaves.map(
          ({ cell, reading }, index) =>
            sql`${this.#dialect.raw(cell(of), reading.column)} as ${sql.id(`c${index}`)}`,
        ),
      );
    if (info.isRouted) await this.#foreign.database.run(inserting);
    // A row that rules or triggers send elsewhere is not returned, so it is looked for.
    const isIt = leaves.flatMap(({ own }) => (own ? sql`${sql.id('r', own.name)} = ${cells.get(own)}` : []));
    const [found] = await this.#foreign.database.run(
      info.isRouted
        ? sql`select ${raws('r')} from ${table.id} r where ${sql.join(isIt, sql` and `)}`
        : sql`${inserting} returning ${raws(alias)}`,
    );
    const key =
      found &&
      readKey(
        table.key,
        leaves.map((_, index) => found[`c${index}`] as Raw),
        this.#dialect,
      );
    if (key === undefined || key === null) throw notMade();
    return key as Key;
  }

  /** `whole` is the record as it is to be. */
  async update(writing: Writing, key: Key, whole: Data, before: HeldRow | undefined): Promise<void> {
    const { table } = writing;
    const cells = await this.#cellsFor(writing, whole, before);
    const assignments = [...cells].map(([column, cell]) => {
      if (column.generated) throw this.#refusal(writing, column, 'The database sets this value');
      const isJsonNull = cell === null && column.kind === 'json' && column.isRequired;
      return sql`${sql.id(column.name)} = ${isJsonNull ? 'null' : cell}`;
    });
    if (assignments.length > 0)
      await this.#changeOne(
        table,
        sql`update ${table.id} as r set ${sql.join(assignments)} where ${table.hasKey([key], 'r')}`,
      );
  }

  async delete(table: ForeignTable, key: Key): Promise<void> {
    await this.#changeOne(table, sql`delete from ${table.id} as r where ${table.hasKey([key], 'r')}`);
  }

  /** Adds and removes the pairs by which the lists in `after` differ. */
  async writeLists(table: ForeignTable, key: Key, before: Data, after: Data): Promise<void> {
    for (const field of table.mapping.fields) {
      if (field.kind !== 'through' || !Object.hasOwn(after, field.name)) continue;
      const [old, wanted] = [keysIn(before[field.name]), keysIn(after[field.name])];
      const has = (join: Join, keys: readonly Key[]): Fragment => {
        const form = formOf(this.#foreign.keys.ofJoin(join));
        return table.cells.isAmong(columnList(form, 'r'), form, keys);
      };
      const removed = [...old].flatMap(([id, each]) => (wanted.has(id) ? [] : [each]));
      if (removed.length > 0) {
        const pairs = sql`from ${idOf(field.table)} as r where ${has(field.from, [key])} and ${has(field.to, removed)}`;
        await this.#foreign.database.run(sql`delete ${pairs}`);
        if ((await this.#foreign.database.run(sql`select 1 as found ${pairs} limit 1`)).length > 0)
          throw notMade();
      }
      for (const [id, added] of wanted) {
        if (old.has(id)) continue;
        const cells = new Map([
          ...(await this.#pointingAt(field.to, added)),
          ...(await this.#pointingAt(field.from, key)),
        ]);
        const names = sql.join([...cells.keys()].map(({ name }) => sql.id(name)));
        await this.#foreign.database.run(
          sql`insert into ${idOf(field.table)} (${names}) values (${sql.join([...cells.values()])})`,
        );
      }
    }
  }

  async #changeOne({ mapping }: ForeignTable, statement: Fragment): Promise<void> {
    // Rules allow no `returning`. The commit looks at the outcome in any case.
    if (mapping.table.isRouted) return void (await this.#foreign.database.run(statement));
    if ((await this.#foreign.database.run(sql`${statement} returning 1 as changed`)).length !== 1)
      throw notMade();
  }

  /** Of fields that share a column, the first that has a value decides it. */
  async #cellsFor(writing: Writing, whole: Data, before: HeldRow | undefined): Promise<Cells> {
    const { table, data, exact = new Map<ColumnInfo, Raw>() } = writing;
    const [cells, decided]: [Cells, Set<ColumnInfo>] = [new Map(), new Set()];
    for (const field of table.mapping.fields) {
      const value = fieldOf(whole, field.name) ?? null;
      const isEmpty = value === null || (table.table.key.includes(field.name) && isPlaceholder(value));
      const open = columnsOf(field).filter(
        (column) => !decided.has(column) && (before || column.generated !== 'computed'),
      );
      if (!isEmpty) for (const column of open) decided.add(column);
      if (!Object.hasOwn(data, field.name)) {
        // An earlier field that has been emptied leaves the column to this one.
        if (!isEmpty) for (const column of open) cells.delete(column);
        continue;
      }
      const isWritten = !isEmpty && open.some((column) => !exact.has(column));
      const own = isWritten ? await this.#cellsOf(writing, field, value, before) : undefined;
      for (const column of open) cells.set(column, own?.get(column) ?? null);
    }
    for (const [column, raw] of exact) cells.set(column, this.#dialect.parameterOf(raw, column));
    return cells;
  }

  async #cellsOf(
    writing: Writing,
    field: FieldMapping,
    value: Stored,
    before: HeldRow | undefined,
  ): Promise<Cells> {
    if (field.kind !== 'value')
      return this.#pointingAt(field.kind === 'reference' ? field.join : field.to, value as Key);
    const { reading } = field;
    const { column } = reading;
    if (showsPlaceholder(value))
      throw new Error(
        `${writing.address.table}.${field.name} is made of a key that the database has yet to assign. Set it in an @AfterCommit() method.`,
      );
    const old = before?.raws.get(column) ?? (await this.#exampleOf(writing.table, reading));
    const cell = this.#dialect.parameterFor(value, reading, old);
    if (cell === undefined) throw this.#refusal(writing, column, 'The database cannot hold this value');
    return new Map([[column, cell]]);
  }

  /** A cell of the column or, while it has none, of one that is declared alike: in its table, and then in the others. */
  async #exampleOf(table: ForeignTable, reading: Reading): Promise<Raw> {
    const { column } = reading;
    if (!this.#dialect.needsExample(reading)) return null;
    const alike = [table, ...this.#foreign.tables].flatMap(({ id, mapping }) =>
      mapping.table.columns.flatMap((other) =>
        other.declaredType === column.declaredType && other.kind !== 'other' && !mapping.table.isView
          ? { id, other }
          : [],
      ),
    );
    for (const { id, other } of [
      { id: table.id, other: column },
      ...(['text', 'integer'].includes(column.kind) ? [] : alike),
    ]) {
      if (this.#examples.has(column)) break;
      const cell = sql.id('r', other.name);
      const rows = other === column ? id : sql`(select ${sql.id(other.name)} from ${id} limit 100)`;
      const [found] = await this.#foreign.database.run<{ raw: Raw }>(
        sql`select ${this.#dialect.raw(cell, other)} as raw from ${rows} r where ${cell} <> '' limit 1`,
      );
      if (found) this.#examples.set(column, found.raw);
    }
    this.#examples.set(column, this.#examples.get(column) ?? null);
    return this.#examples.get(column)!;
  }

  /** Copies the cells from the target's row, which must therefore exist, also where no foreign key says so. */
  async #pointingAt(join: Join, key: Key): Promise<Cells> {
    const [table, address] = [this.#foreign.tableNamed(join.target), { table: join.target, key }];
    const id = JSON.stringify([addressText(address), join.targetColumns]);
    if (!this.#targets.has(id)) {
      const raws = this.#foreign.keys
        .targetsOf(join)
        .map(
          ({ cell, column }, index) => sql`${this.#dialect.raw(cell('r'), column)} as ${sql.id(`c${index}`)}`,
        );
      const [found] = await this.#foreign.database.run<Record<string, Raw>>(
        sql`select ${sql.join(raws)} from ${table.id} r where ${table.hasKey([key], 'r')}`,
      );
      if (!found) throw new ConflictError('deleted', address);
      this.#targets.set(
        id,
        raws.map((_, index) => found[`c${index}`]!),
      );
    }
    const raws = this.#targets.get(id)!;
    return new Map(
      join.columns.map((column, index) => [column, this.#dialect.parameterOf(raws[index]!, column)]),
    );
  }

  /** Finds a value for a part of a new key that has none, unless the database will. */
  async #supply({ id, mapping }: ForeignTable, column: ColumnInfo, cells: Cells): Promise<void> {
    const { default: given, generated, kind, length } = column;
    const next = async (value: Fragment, from = sql``): Promise<void> => {
      const [found] = await this.#foreign.database.run<{ raw: Raw }>(
        sql`select ${this.#dialect.raw(value, column)} as raw ${from}`,
      );
      cells.set(column, this.#dialect.parameterOf(found!.raw, column));
    };
    if (given || generated) {
      if (mapping.table.isRouted && given)
        await next('literal' in given ? sql`${given.literal}` : sql`(${sql.raw(given.expression)})`);
    } else if (kind === 'integer' || kind === 'decimal')
      await next(sql`(coalesce(max(${sql.id(column.name)}), 0) + 1)`, sql`from ${id}`);
    else if (kind === 'uuid' || kind === 'text' || kind === 'other')
      cells.set(
        column,
        (length ?? 36) >= 36 ? randomUUID() : randomUUID().replaceAll('-', '').slice(-length!),
      );
  }

  #refusal({ table, address }: Writing, column: ColumnInfo, reason: string): ValueRefusal {
    const field = fieldWith(table.mapping, column);
    return new ValueRefusal(address, field?.name ?? column.name, reason);
  }
}
