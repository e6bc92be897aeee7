import { createHmac } from 'node:crypto';
import { sql } from 'kysely';
import type { Row, Stored, StoreQuery, Table } from '../../../data/store.ts';
import { fold } from '../../../model/text/fold.ts';
import type { Key } from '../../../model/values/record-key.ts';
import { Cells } from '../cells.ts';
import type { Database, SqlRow } from '../database.ts';
import { type Field, type Slot } from '../layout.ts';
import { columnList, type Fragment, type QueryTable, type Side } from '../queries/query-table.ts';
import { inChunks } from '../sql-table.ts';
import type { Dialect, Raw } from './dialects/dialect.ts';
import { formOf, idOf, type KeyForms, type Leaf, leavesOf, readKey, type Tree } from './key-forms.ts';
import { columnsOf, type FieldMapping, type Mapping } from './mapping.ts';
import type { ColumnInfo } from './schema/description.ts';

/** Up to this many rows are always counted. */
const countedAtMost = 100_000;

const sizeMilliseconds = 60_000;

/** What the tables of one database share. */
export interface Surroundings {
  database: Database;
  dialect: Dialect;
  keys: KeyForms;
  /** Keeps a version or a digest from telling of hidden values. */
  secret: string;
  labelOf(table: ForeignTable): Slot;
}

/** A row, with the cells of its columns as they are. */
export interface HeldRow extends Row {
  readonly raws: ReadonlyMap<ColumnInfo, Raw>;
}

/** Reads the rows of one table of another application. Their labels are left empty. */
export class ForeignTable implements QueryTable {
  readonly database: Database;
  readonly mapping: Mapping;
  readonly table: Table;
  readonly layout: QueryTable['layout'];
  readonly cells: Cells;
  readonly id: Fragment;
  readonly isKeyless: boolean;
  readonly key: Tree;
  readonly #around: Surroundings;
  /** For each field that has columns: the terms that its value is read from. */
  readonly #trees = new Map<string, Tree>();
  /** All of those, and a digest that stands in for a key. */
  readonly #leaves: Leaf[];
  readonly #lists: Extract<FieldMapping, { kind: 'through' }>[];
  #label: Slot | undefined;
  #size: { rows: number | undefined; until: number } | undefined;

  constructor(mapping: Mapping, around: Surroundings) {
    const { entity, table, fields } = mapping;
    this.#around = around;
    this.database = around.database;
    this.mapping = mapping;
    this.table = entity.table;
    this.cells = new Cells(around.database.isPostgres);
    this.id = idOf(table);
    this.isKeyless = entity.shape.entity!.isKeyless ?? false;
    this.key = around.keys.of(entity.name);
    if (this.isKeyless) this.#trees.set(entity.table.key[0]!, this.key);
    for (const field of fields)
      if (field.kind !== 'through') this.#trees.set(field.name, around.keys.ofField(field));
    this.#leaves = [...this.#trees.values()].flatMap(leavesOf);
    this.#lists = fields.filter((field) => field.kind === 'through');
    const described = fields.map((field): [string, Field] => {
      const { name } = field;
      if (field.kind === 'through' || (field.kind === 'value' && field.reading.isList))
        return [name, { form: { name, type: 'json' } }];
      return [
        name,
        {
          form: formOf(this.#trees.get(name)!),
          target: field.kind === 'reference' ? field.join.target : undefined,
        },
      ];
    });
    this.layout = { name: entity.name, key: formOf(this.key), fields: Object.fromEntries(described) };
  }

  get label(): Slot {
    return (this.#label ??= this.#around.labelOf(this));
  }

  allOf(alias: string): Fragment {
    const columns = new Set(this.mapping.fields.flatMap(columnsOf).map(({ name }) => name));
    // Other tables may refer to columns that the class leaves out.
    for (const { from } of this.#lists) for (const name of from.targetColumns ?? []) columns.add(name);
    return sql.join([...columns].map((name) => sql.id(alias, name)));
  }

  selectionOf(alias: string): Fragment {
    const { dialect, keys } = this.#around;
    const rawOf = ({ cell, reading }: Leaf, of: string): Fragment => dialect.raw(cell(of), reading.column);
    const lists = this.#lists.map((field) => {
      const [pair, listed] = [`${alias}_pair`, keys.ofJoin(field.to)];
      const gathered = dialect.gather(
        leavesOf(listed).map((leaf) => rawOf(leaf, pair)),
        columnList(formOf(listed), pair),
      );
      const { from, match } = this.sideOf(alias, [field.name], pair);
      return sql`(select ${gathered} from ${from} where (${match!.theirs}) = (${match!.own}))`;
    });
    const terms = [...this.#leaves.map((leaf) => rawOf(leaf, alias)), ...lists];
    return sql.join(terms.map((term, index) => sql`${term} as ${sql.id(`c${index}`)}`));
  }

  rowOf(found: SqlRow): Row {
    const { dialect, keys, secret } = this.#around;
    const raws = Array.from(
      { length: this.#leaves.length + this.#lists.length },
      (_, index) => found[`c${index}`] as Raw,
    );
    const digest = createHmac('sha256', secret).update(JSON.stringify(raws)).digest();
    const data: Record<string, Stored> = {};
    for (const [name, tree] of this.#trees) data[name] = readKey(tree, raws, dialect);
    for (const { name, to } of this.#lists) {
      const pairs = JSON.parse(raws.shift() ?? '[]') as Raw[][];
      data[name] = pairs.map((pair) => readKey(keys.ofJoin(to), pair, dialect)).filter((key) => key !== null);
    }
    const parts = this.table.key.map((name) => data[name] ?? '');
    // No record has the version 0.
    return {
      key: (parts.length === 1 ? parts[0] : parts) as Key,
      version: digest.readUIntBE(0, 6) + 1,
      label: '',
      data,
    };
  }

  sideOf(owner: string, [name]: readonly string[], alias: string): Side {
    const { dialect, keys } = this.#around;
    const field = this.mapping.fields.find((each) => each.name === name)!;
    if (field.kind === 'through') {
      const theirs = formOf(keys.ofJoin(field.from));
      return {
        from: sql`${idOf(field.table)} ${sql.id(alias)}`,
        match: { own: columnList(this.layout.key, owner), theirs: columnList(theirs, alias) },
        tests: [],
        mark: sql.id(alias, field.to.columns[0]!.name),
        targets: { [field.to.target]: formOf(keys.ofJoin(field.to)) },
        slots: [],
      };
    }
    const { reading } = field as Extract<FieldMapping, { kind: 'value' }>;
    const { column } = reading;
    const kind = column.isArray ? column.kind : reading.as === 'text' ? 'text' : 'other';
    const item = keys.leaf({
      ...reading,
      isList: false,
      column: { ...column, name: 'value', kind, isArray: false },
    });
    return {
      from: dialect.itemsOf(sql.id(owner, column.name), column, alias),
      tests: [],
      mark: sql.id(alias, 'value'),
      targets: {},
      slots: [item.slot],
    };
  }

  searchForm(text: string): string {
    return fold(text).replaceAll('\0', '');
  }

  async estimate(
    { filter, search, anyOf, limits }: StoreQuery,
    matching: Fragment,
  ): Promise<number | undefined> {
    if (!this.#size || this.#size.until < Date.now())
      this.#size = {
        rows: await this.#around.dialect.sizeOf(this.mapping.table, this.id),
        until: Date.now() + sizeMilliseconds,
      };
    const { rows } = this.#size;
    if (limits || (rows !== undefined && rows <= countedAtMost)) return undefined;
    if (rows !== undefined && !filter?.length && !search?.text && !anyOf?.length) return rows;
    const [more] = await this.database.run(
      sql`select 1 as found ${matching} limit 1 offset ${countedAtMost}`,
    );
    return more && countedAtMost;
  }

  /** Whether the row of an alias has one of some keys. */
  hasKey(keys: readonly Key[], alias: string): Fragment {
    return this.cells.isAmong(columnList(this.layout.key, alias), this.layout.key, keys);
  }

  async get(keys: readonly Key[]): Promise<Row[]> {
    const rows = (await this.#select(keys, this.selectionOf('r'), sql``)).map((found) => this.rowOf(found));
    // Rows that are the same in all values have one digest.
    return this.isKeyless ? [...new Map(rows.map((row) => [row.key, row])).values()] : rows;
  }

  /** Reads rows with all columns that the role may read, and locks them where it may. */
  async hold(keys: readonly Key[]): Promise<HeldRow[]> {
    const { dialect } = this.#around;
    const all = this.mapping.table.columns;
    const columns = all.filter(({ may, generated }) => may.read && generated !== 'computed');
    const raws = columns.map(
      (column, index) => sql`${dialect.raw(sql.id('r', column.name), column)} as ${sql.id(`h${index}`)}`,
    );
    const lock = all.some(({ may }) => may.update)
      ? sql`order by ${columnList(this.layout.key, 'r')} ${dialect.locking('r')}`
      : sql``;
    return (await this.#select(keys, sql.join([this.selectionOf('r'), ...raws]), lock)).map((found) => ({
      ...this.rowOf(found),
      raws: new Map(columns.map((column, index) => [column, found[`h${index}`] as Raw])),
    }));
  }

  async #select(keys: readonly Key[], selection: Fragment, ending: Fragment): Promise<SqlRow[]> {
    const found: SqlRow[][] = [];
    for (const chunk of inChunks(keys, 2000))
      found.push(
        await this.database.run(
          sql`select ${selection} from ${this.id} r where ${this.hasKey(chunk, 'r')} ${ending}`,
        ),
      );
    return found.flat();
  }
}
