import { CompiledQuery, sql } from 'kysely';
import { contentsOf } from '../../data/records/json.ts';
import {
  addressIn,
  addressText,
  fieldOf,
  isData,
  isList,
  linksIn,
  pick,
} from '../../data/records/stored-values.ts';
import type { Column, Data, Row, Stored, Table } from '../../data/store.ts';
import { Refusal } from '../../model/text/language.ts';
import type { Key } from '../../model/values/record-key.ts';
import { caselessCell, Cells, sortCell, sortKey } from './cells.ts';
import type { Database, SqlRow } from './database.ts';
import {
  caselessColumn,
  type Form,
  hasSideTable,
  isJson,
  type Layout,
  namesOf,
  ownerForm,
  sideTable,
  type Slot,
  slotsOf,
  sqlName,
} from './layout.ts';
import { stampColumn, stampName } from './other-processes.ts';
import { columnList, type Fragment, type QueryTable, type Side } from './queries/query-table.ts';
import { mayBeBundled, type ReadAhead } from './transaction.ts';

type Lock = 'no key update' | 'key share';

export const inChunks = <T>(items: readonly T[], size = 500): T[][] =>
  Array.from({ length: Math.ceil(items.length / size) }, (_, index) =>
    items.slice(index * size, (index + 1) * size),
  );

/** The columns of the side table for a value that is no reference. */
export const valueColumns = { text: 'string', sort: 'string', number: 'number', big: 'bigint' } as const;

const ownSlots: Slot[] = [
  { name: 'bp_version', type: 'integer' },
  { name: 'bp_label', type: 'string' },
  { name: 'bp_type', type: 'string' },
];

/** Reads and writes the rows of one table. */
export class SqlTable implements QueryTable {
  readonly label: Slot = { name: 'bp_label', type: 'string', keyName: 'bp_sort' };
  readonly database: Database;
  readonly table: Table;
  readonly layout: Layout;
  readonly cells: Cells;
  readonly id: Fragment;
  /** The columns that make a row. */
  readonly selection: Fragment;
  readonly #caseless: ReadonlySet<string>;
  readonly #texts = new Map<string, string>();

  constructor(database: Database, table: Table, layout: Layout) {
    this.database = database;
    this.table = table;
    this.layout = layout;
    this.cells = new Cells(database.isPostgres);
    this.id = sql.id(sqlName(layout.name));
    this.#caseless = new Set(Object.keys(layout.fields).filter((name) => caselessColumn(layout, name)));
    this.selection = this.selectionOf(undefined);
  }

  /** The columns that make a row, in a query that gives the table a name. */
  selectionOf(alias: string | undefined): Fragment {
    const slots = Object.values(this.layout.fields).flatMap(({ form }) => slotsOf(form));
    return sql.join([...ownSlots, ...slots].map((slot) => this.cells.select(slot, alias)));
  }

  rowOf(found: SqlRow): Row {
    const data: Record<string, Stored> = found.bp_type ? { $type: found.bp_type as string } : {};
    for (const name in this.layout.fields)
      data[name] = this.cells.read(this.layout.fields[name]!.form, found);
    return {
      key: this.cells.read(this.layout.key, found) as Key,
      version: found.bp_version as number,
      label: found.bp_label as string,
      data,
    };
  }

  allOf(alias: string): Fragment {
    return sql`${sql.id(alias)}.*`;
  }

  sideOf(owner: string, path: readonly string[], alias: string): Side {
    const { layout } = this;
    const mark = sql.id(alias, 'path');
    return {
      from: sql`${sql.id(sideTable(layout))} ${sql.id(alias)}`,
      match: { own: columnList(layout.key, owner), theirs: columnList(ownerForm(layout), alias) },
      tests: [sql`${mark} = ${path.join('.')}`],
      mark,
      targets: layout.targets,
    };
  }

  searchForm(text: string): string {
    return sortKey(text) ?? '';
  }

  isIn(form: Form, values: readonly Stored[], of?: string): Fragment {
    return this.cells.isAmong(columnList(form, of), form, values);
  }

  /** `lock` applies to PostgreSQL, which takes locks in the order of the keys, so that two commits cannot wait for each other. */
  async get(keys: readonly Key[], lock?: Lock): Promise<Row[]> {
    const locked = this.database.present?.locked;
    const known = keys.length <= 10 ? [...new Set(keys.map((key) => locked?.get(this.#addressOf(key))))] : [];
    if (known.length > 0 && !known.includes(undefined)) return known as Row[];
    const rows: Row[] = [];
    for (const chunk of inChunks(keys, Array.isArray(this.layout.key) ? 500 : 5000)) {
      const query = this.#selecting(chunk, this.database.isPostgres ? lock : undefined);
      for (const row of this.#rowsIn(await this.database.run(query))) rows.push(row);
    }
    if (lock === 'no key update' && keys.length <= 10) this.#noteLocked(rows);
    return rows;
  }

  /** Locks and reads one row on PostgreSQL, by a statement that the caller sends along with others. */
  lockAhead(key: Key): ReadAhead | undefined {
    const statement = this.#selecting([key], 'no key update');
    if (!('sql' in statement) || !mayBeBundled(statement)) return undefined;
    return { statement, take: (found) => this.#noteLocked(this.#rowsIn(found)) };
  }

  /** Every row, in batches. They may be rewritten meanwhile. */
  async *batches(): AsyncGenerator<Row[]> {
    const key = columnList(this.layout.key, 'r');
    for (let last: Row | undefined; ;) {
      const after = last
        ? sql`where (${key}) > (${sql.join(this.cells.write(this.layout.key, last.key)!)})`
        : sql``;
      const found = await this.database.run(
        sql`select ${this.selection} from ${this.id} r ${after} order by ${key} limit 500`,
      );
      if (found.length === 0) return;
      const rows = found.map((row) => this.rowOf(row));
      last = rows.at(-1);
      yield rows;
    }
  }

  async insert(rows: readonly Row[]): Promise<void> {
    const names = Object.keys(this.layout.fields);
    const files = hasSideTable(this.layout) ? await contentsOf(rows.map(({ data }) => data)) : undefined;
    await this.database.insert(
      sqlName(this.layout.name),
      this.#columnsFor(names),
      rows.map((row) => this.#cellsFor(row, names, files)),
    );
    await this.insertNested(rows, names);
  }

  /** Writes the named fields of a row. */
  async update(row: Row, names: readonly string[]): Promise<void> {
    const { database, layout } = this;
    const known = names.filter(
      (name) =>
        name !== '$type' &&
        !this.table.key.includes(name) &&
        (Object.hasOwn(layout.fields, name) || fieldOf(row.data, name) !== null),
    );
    const values = this.#cellsFor(row, known, await contentsOf(known.map((name) => row.data[name])));
    const [locked, address] = [database.present?.locked, this.#addressOf(row.key)];
    const nested = known.filter((name) => isJson(layout.fields[name]!));
    const isLocked = locked?.has(address) ?? false;
    // The commit need not learn how this went, and the row will read as it is written.
    const mayWait =
      isLocked &&
      nested.length === 0 &&
      !layout.unique?.length &&
      !row.label.includes('\0') &&
      !names.includes('$type');
    const isRead = isLocked && !mayWait;
    const updating = (): Fragment => {
      const assignments = this.#columnsFor(known).map(
        (column, index) => sql`${sql.id(column)} = ${values[index]}`,
      );
      const returning = isRead ? sql`returning ${this.selection}` : sql``;
      return sql`update ${this.id} set ${sql.join(assignments)} where ${this.isIn(layout.key, [row.key])} ${returning}`;
    };
    const query = this.#about(row.key, JSON.stringify([isRead, known]), values, updating);
    if (mayWait && 'sql' in query) {
      await database.present!.deferChange(query);
      locked!.set(address, { ...row, data: { ...locked!.get(address)!.data, ...pick(row.data, known) } });
    } else this.#noteLocked(this.#rowsIn(await database.run(query)));
    if (nested.length === 0) return;
    await database.run(
      sql`delete from ${sql.id(sideTable(layout))} where ${this.isIn(ownerForm(layout), [row.key])} and field in (${sql.join(nested)})`,
    );
    await this.insertNested([row], nested);
  }

  /** The side table's rows go with their owner. */
  async delete(keys: readonly Key[]): Promise<void> {
    for (const key of keys) this.database.present?.locked.delete(this.#addressOf(key));
    for (const chunk of inChunks(keys))
      await this.database.run(sql`delete from ${this.id} where ${this.isIn(this.layout.key, chunk)}`);
  }

  async insertNested(rows: readonly Row[], names: readonly string[]): Promise<void> {
    const { layout, cells } = this;
    const fields = names.filter((name) => isJson(layout.fields[name]!) && this.table.columns.has(name));
    const targets = Object.entries(layout.targets);
    const found: unknown[][] = [];
    for (const { key, data } of fields.length > 0 ? rows : []) {
      const owner = cells.write(layout.key, key)!;
      for (const field of fields) {
        eachValue(
          fieldOf(data, field),
          this.table.columns.get(field),
          field,
          (path, value, column, address) => {
            if (column?.type === 'decimal' && !cells.write({ name: field, type: 'decimal' }, value))
              throw this.#cannotHold(field, key);
            const text = typeof value === 'string' ? value.replaceAll('\0', '') : null;
            const number =
              typeof value === 'number' || typeof value === 'boolean' || value instanceof Date
                ? Number(value)
                : Number.NaN;
            const big = typeof value === 'bigint' && BigInt.asIntN(64, value) === value ? value : null;
            const links = targets.flatMap(
              ([name, form]) =>
                cells.write(form, address?.table === name ? address.key : null) ?? cells.write(form, null)!,
            );
            found.push([
              ...owner,
              field,
              path,
              text,
              sortCell(column?.type, text),
              Number.isFinite(number) ? number : null,
              big,
              ...links,
            ]);
          },
        );
      }
    }
    const columns = [
      ...namesOf(ownerForm(layout)),
      'field',
      'path',
      ...Object.keys(valueColumns),
      ...targets.flatMap(([, form]) => namesOf(form)),
    ];
    await this.database.insert(sideTable(layout), columns, found);
  }

  #rowsIn(found: readonly SqlRow[]): Row[] {
    const stamp = found[0]?.['bp stamp'];
    if (stamp) this.database.present?.stamps.set(this.layout.name, stamp);
    return found.map((row) => this.rowOf(row));
  }

  #noteLocked(rows: readonly Row[]): void {
    for (const row of rows) this.database.present?.locked.set(this.#addressOf(row.key), row);
  }

  #selecting(keys: readonly Key[], lock: Lock | undefined): Fragment | CompiledQuery {
    const { layout } = this;
    const mayWrite = lock === 'no key update';
    const selecting = (): Fragment => {
      const columns = mayWrite ? sql`${this.selection}, ${stampColumn(layout)}` : this.selection;
      const locking = lock ? sql`order by ${columnList(layout.key)} for ${sql.raw(lock)}` : sql``;
      return sql`select ${columns} from ${this.id} where ${this.isIn(layout.key, keys)} ${locking}`;
    };
    if (keys.length > 1) return selecting();
    return this.#about(keys[0]!, lock ?? 'select', mayWrite ? [stampName(layout)] : [], selecting);
  }

  /** A statement about one record, whose text is built once for each `kind`. Its parameters must be `values`, and then the key. */
  #about(
    key: Key,
    kind: string,
    values: readonly unknown[],
    build: () => Fragment,
  ): Fragment | CompiledQuery {
    const cells = this.cells.write(this.layout.key, key);
    if (!cells) return build();
    if (this.#texts.size > 500) this.#texts.clear();
    if (!this.#texts.has(kind)) this.#texts.set(kind, build().compile(this.database.reader).sql);
    return CompiledQuery.raw(this.#texts.get(kind)!, [...values, ...cells]);
  }

  #cannotHold(field: string, key: Key): Refusal {
    return new Refusal('The database cannot hold this value of {field} in {entity} {key}.', {
      field,
      entity: this.layout.name,
      key: String(key),
    });
  }

  #addressOf(key: Key): string {
    return addressText({ table: this.layout.name, key });
  }

  #columnsFor(names: readonly string[]): string[] {
    const columnsOf = (field: string): string[] =>
      [
        ...slotsOf(this.layout.fields[field]!.form).flatMap(({ name, keyName }) => [name, keyName]),
        caselessColumn(this.layout, field),
      ].filter((name) => name !== undefined);
    return ['bp_version', 'bp_label', 'bp_sort', 'bp_type', ...names.flatMap(columnsOf)];
  }

  #cellsFor(
    { key, version, label, data }: Row,
    names: readonly string[],
    files: ReadonlyMap<Blob, string> | undefined,
  ): unknown[] {
    const text = label.replaceAll('\0', '');
    const values: unknown[] = [version, text, sortKey(text), data.$type ?? null];
    for (const field of names) {
      const [form, value] = [this.layout.fields[field]?.form, fieldOf(data, field)];
      const cells = form && this.cells.write(form, value, files);
      if (!cells) throw this.#cannotHold(field, key);
      values.push(...cells);
      if (!Array.isArray(form) && form.keyName) values.push(sortCell(form.type, value));
      if (this.#caseless.has(field)) values.push(caselessCell(form, value));
    }
    return values;
  }
}

type Visit = (path: string, value: Stored, column?: Column, address?: { table: string; key: Key }) => void;

/** Visits each value within a JSON field that is not empty. A part or file counts with no value of its own. */
function eachValue(value: Stored | undefined, column: Column | undefined, path: string, visit: Visit): void {
  if (value === null || value === undefined || value === '') return;
  const address = addressIn(value, column);
  if (address) visit(path, null, column, address);
  else if (isList(value))
    for (const item of value) eachValue(item, column?.type === 'list' ? column.item : undefined, path, visit);
  else if (!isData(value)) visit(path, value, column);
  else {
    visit(path, null);
    const columns = column?.type === 'part' ? column.columns : undefined;
    for (const [name, inner] of columns ?? [])
      eachValue(fieldOf(value, name), inner, `${path}.${name}`, visit);
    const others: Data = Object.fromEntries(Object.entries(value).filter(([name]) => !columns?.has(name)));
    for (const link of linksIn(others, undefined)) visit(`${path}.${link.path}`, null, undefined, link);
  }
}
