import { createHash } from 'node:crypto';
import { sql } from 'kysely';
import { caseless, claimOf, TwinSearch } from '../../data/records/claims.ts';
import { fieldOf } from '../../data/records/stored-values.ts';
import type { Data, UniqueRule } from '../../data/store.ts';
import { caselessCell } from './cells.ts';
import type { Database } from './database.ts';
import { caselessColumn, type Layout, type Slot, slotsOf, sqlName } from './layout.ts';
import type { Fragment } from './queries/query-table.ts';
import { inChunks, SqlTable } from './sql-table.ts';

const isText = ({ type }: Slot): boolean => type === 'string' || type === 'json';

/** The index that holds one unique rule. It is on the fields' own columns, so it binds other programs too. */
export class UniqueIndex {
  readonly name: string;
  readonly #of: SqlTable;
  readonly #rule: UniqueRule;
  readonly #slots: { field: string; slot: Slot }[];

  constructor(of: SqlTable, rule: UniqueRule) {
    const { name, fields } = of.layout;
    const id = createHash('sha256').update(JSON.stringify(rule)).digest('hex').slice(0, 8);
    this.name = sqlName(`bp_unique_${name}.${rule.fields.join('.')}.${id}`);
    this.#of = of;
    this.#rule = rule;
    this.#slots = rule.fields.flatMap((field) =>
      slotsOf(fields[field]!.form).map((slot) => ({ field, slot })),
    );
  }

  async create(): Promise<void> {
    const terms = this.#terms().map((term) => sql`(${term})`);
    await this.#of.database.run(
      sql`create unique index ${sql.id(this.name)} on ${this.#of.id} (${sql.join(terms)}) ${this.#onlyTypes('where')}`,
    );
  }

  /** For each record, whether a stored one makes the same claim. */
  async areTaken(records: readonly Data[]): Promise<boolean[]> {
    const { database, cells, id } = this.#of;
    const typed = (cell: unknown, index: number): unknown =>
      database.isPostgres ? sql`cast(${cell} as ${cells.castOf(this.#slots[index]!.slot.type)})` : cell;
    const asked = records.flatMap((record, position) => {
      const own = this.#cellsOf(record);
      return own ? [{ position, own }] : [];
    });
    const tests = this.#terms().map(
      (term, index) =>
        sql`${term} = ${this.#entry(sql.id('v', `column${index + 2}`), this.#slots[index]!.slot)}`,
    );
    const taken = records.map(() => false);
    for (const chunk of inChunks(asked, Math.ceil(2000 / tests.length))) {
      // The first row gives the columns their types.
      const tuples = chunk.map(
        ({ position, own }, row) =>
          sql`(${sql.lit(position)}, ${sql.join(row === 0 ? own.map(typed) : own)})`,
      );
      const found = await database.run<{ column1: number }>(
        sql`select v.column1 from (values ${sql.join(tuples)}) v where (select 1 from ${id} where ${sql.join(tests, sql` and `)} ${this.#onlyTypes('and')} limit 1) = 1`,
      );
      for (const { column1 } of found) taken[column1] = true;
    }
    return taken;
  }

  #cellsOf(record: Data): unknown[] | undefined {
    const { cells, layout } = this.#of;
    if (claimOf(this.#rule, record) === undefined) return undefined;
    const written = this.#rule.fields.map((field) => {
      const value = fieldOf(record, field);
      const compared = this.#rule.ignoreCase && typeof value === 'string' ? caseless(value) : value;
      return cells.write(layout.fields[field]!.form, compared);
    });
    return written.includes(undefined) ? undefined : written.flat();
  }

  #terms(): Fragment[] {
    return this.#slots.map(({ field, slot }) => {
      const column = sql.id(slot.name);
      if (!isText(slot)) return column;
      const text = slot.type === 'json' ? sql`cast(${column} as text)` : column;
      const compared = this.#rule.ignoreCase
        ? sql`coalesce(${sql.id(caselessColumn(this.#of.layout, field)!)}, ${slot.type === 'json' ? text : sql`lower(${text})`})`
        : text;
      return this.#entry(sql`nullif(${compared}, ${sql.lit(slot.type === 'json' ? '""' : '')})`, slot);
    });
  }

  /** An index entry of PostgreSQL has a limited size, so it holds a digest of the text's bytes. */
  #entry(value: Fragment, slot: Slot): Fragment {
    if (!this.#of.database.isPostgres || !isText(slot)) return value;
    return sql`sha256(decode(replace(${value}, chr(92), chr(92) || chr(92)), 'escape'))`;
  }

  #onlyTypes(keyword: 'where' | 'and'): Fragment {
    const { types } = this.#rule;
    if (!types) return sql``;
    return sql`${sql.raw(keyword)} bp_type in (${sql.join(types.map((type) => sql.lit(type)))})`;
  }
}

/** What was built for a table's rules. It is kept apart from the layout, which the first release would overwrite. */
interface Built {
  indexes: string[];
  columns: string[];
}

const builtName = ({ name }: Layout): string => `unique ${name}`;

/** Drops the indexes of a table's former rules, and makes the columns that its present ones need. */
export async function prepareUnique(to: SqlTable): Promise<void> {
  const { database, layout, id, cells } = to;
  const [stored] = await database.run<{ value: string }>(
    sql`delete from bp_meta where name = ${builtName(layout)} returning value`,
  );
  const { indexes = [], columns = [] } = stored ? (JSON.parse(stored.value) as Built) : {};
  for (const name of indexes) await database.run(sql`drop index if exists ${sql.id(name)}`);
  for (const name of columns) await database.run(sql`alter table ${id} drop column ${sql.id(name)}`);
  for (const [, name] of caselessColumns(layout))
    await database.run(sql`alter table ${id} add column ${sql.id(name)} ${cells.typeOf('string')}`);
}

const caselessColumns = (layout: Layout): [field: string, column: string][] =>
  Object.keys(layout.fields).flatMap((field) => {
    const column = caselessColumn(layout, field);
    return column ? [[field, column] as [string, string]] : [];
  });

/** Creates the indexes of a table's rules, once its rows are migrated. Throws where they have twins. */
export async function buildUnique(of: SqlTable): Promise<void> {
  const { database, layout, table } = of;
  if (!layout.unique) return;
  const needed = new Set(layout.unique.flatMap(({ fields }) => fields).concat(table.key));
  const fields = Object.fromEntries(Object.entries(layout.fields).filter(([name]) => needed.has(name)));
  const [search, columns] = [new TwinSearch(table), caselessColumns(layout)];
  for await (const rows of new SqlTable(database, table, { ...layout, fields }).batches()) {
    for (const row of rows) {
      search.add(row);
      for (const [field, column] of columns) {
        const cell = caselessCell(fields[field]!.form, row.data[field]);
        if (cell !== null)
          await database.run(
            sql`update ${of.id} set ${sql.id(column)} = ${cell} where ${of.isIn(layout.key, [row.key])}`,
          );
      }
    }
  }
  search.finish();
  await checkReferencesNow(database);
  const indexes = layout.unique.map((rule) => new UniqueIndex(of, rule));
  for (const index of indexes) await index.create();
  const built: Built = { indexes: indexes.map(({ name }) => name), columns: columns.map(([, name]) => name) };
  await database.run(
    sql`insert into bp_meta (name, value) values (${builtName(layout)}, ${JSON.stringify(built)})`,
  );
}

/** PostgreSQL builds no index on a table whose foreign keys are still to be checked. */
async function checkReferencesNow(database: Database): Promise<void> {
  if (database.isPostgres) await database.run(sql`set constraints all immediate`);
}
