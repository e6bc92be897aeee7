import { sql } from 'kysely';
import { messageOf } from '../../model/text/language.ts';
import { Cells, orderedPart } from './cells.ts';
import type { Database } from './database.ts';
import {
  type Form,
  formatVersion,
  hasSideTable,
  type Layout,
  ownerForm,
  sideTable,
  type Slot,
  slotsOf,
  sqlName,
} from './layout.ts';
import { columnList, type Fragment } from './queries/query-table.ts';
import { valueColumns } from './sql-table.ts';

export const stop = (problem: string): never => {
  throw new Error(`${problem} The database has not been changed.`);
};

/** Creates the tables that beanpath keeps for itself. Refuses those of a later release. */
export async function createOwnTables(database: Database): Promise<void> {
  const serial = database.isPostgres
    ? 'bigint generated always as identity primary key'
    : 'integer primary key';
  await database.lock('beanpath schema');
  await database.run(sql`create table if not exists bp_meta (name text primary key, value text not null)`);
  const [format] = await database.run(sql`select value from bp_meta where name = 'format'`);
  if (format && Number(format.value) > formatVersion)
    throw new Error('This database was written by a later release of beanpath. Update the package.');
  await database.run(
    sql`create table if not exists bp_leases (name text primary key, holder text not null, until bigint not null)`,
  );
  if (format) return;
  for (const statement of [
    `insert into bp_meta values ('format', '${formatVersion}')`,
    'create table bp_tables (name text primary key, layout text not null, highest_key bigint not null default 0)',
    `create table bp_history (id ${serial}, note text not null, record text not null, revision ${database.isPostgres ? 'json' : 'text'} not null)`,
    'create index bp_history_note on bp_history (note)',
    'create index bp_history_record on bp_history (record)',
    'create table bp_replies (request text primary key, at bigint not null, reply text not null)',
    'create index bp_replies_at on bp_replies (at)',
    'create table bp_attempts (name text primary key, since bigint not null, count integer not null)',
  ])
    await database.run(sql.raw(statement));
}

const withSortKeys = (form: Form): Slot[] =>
  slotsOf(form).flatMap((slot) =>
    slot.keyName ? [slot, { name: slot.keyName, type: 'string' as const }] : [slot],
  );

/** Writes the statements that create and alter tables. `layouts` are those that all tables will have. */
export class Schema {
  readonly #database: Database;
  readonly #layouts: ReadonlyMap<string, Layout>;
  readonly #cells: Cells;
  /** In PostgreSQL a foreign key needs its target to exist, so all are added last. */
  readonly #lastSteps: Fragment[] = [];

  constructor(database: Database, layouts: ReadonlyMap<string, Layout>) {
    this.#database = database;
    this.#layouts = layouts;
    this.#cells = new Cells(database.isPostgres);
  }

  async createTable(layout: Layout): Promise<void> {
    const [name, fields] = [sqlName(layout.name), Object.values(layout.fields)];
    const text = this.#cells.typeOf('string');
    const parts = [
      ...fields.flatMap(({ form }) => this.#columns(form)),
      sql`bp_version integer not null default 1, bp_label text not null default '', bp_sort ${text}, bp_type text`,
      sql`primary key (${columnList(layout.key)})`,
      ...fields.flatMap(({ form, target }) => (target ? this.#foreignKey(name, form, target) : [])),
    ];
    await this.#database.run(sql`create table ${sql.id(name)} (${sql.join(parts)})`);
  }

  /** `defaults` has, for each of its columns, what the rows that exist will hold there. */
  async addField(layout: Layout, field: string, defaults?: readonly Fragment[]): Promise<void> {
    const { form, target } = layout.fields[field]!;
    const name = sqlName(layout.name);
    // SQLite can add a foreign key only with its one column. That of a composite key is still checked at each commit.
    const isInline = target && !this.#database.isPostgres && !Array.isArray(form);
    if (target) this.#foreignKey(name, form, target);
    for (const [index, column] of this.#columns(form).entries()) {
      const clauses = [
        column,
        ...(defaults ? [sql`default ${defaults[index]}`] : []),
        ...(isInline ? [this.#references(target)] : []),
      ];
      await this.#database
        .run(sql`alter table ${sql.id(name)} add column ${sql.join(clauses, sql` `)}`)
        .catch((error: unknown) =>
          stop(`The field ${layout.name}.${field} could not be added: ${messageOf(error)}. Rename it.`),
        );
    }
  }

  async renameColumns(layout: Layout, from: Form, to: Form): Promise<void> {
    const renamed = withSortKeys(to);
    for (const [index, { name }] of withSortKeys(from).entries())
      await this.#database.run(
        sql`alter table ${sql.id(sqlName(layout.name))} rename column ${sql.id(name)} to ${sql.id(renamed[index]!.name)}`,
      );
  }

  async recreateSideTable(layout: Layout): Promise<void> {
    const [name, owner] = [sideTable(layout), ownerForm(layout)];
    await this.#database.run(sql`drop table if exists ${sql.id(name)}`);
    if (!hasSideTable(layout)) return;
    const targets = Object.entries(layout.targets);
    const parts = [
      ...this.#columns(owner),
      sql`field text not null, path text not null`,
      ...Object.entries(valueColumns).flatMap(([column, type]) => this.#columns({ name: column, type })),
      ...targets.flatMap(([, form]) => this.#columns(form)),
      ...this.#foreignKey(name, owner, layout.name, sql`on delete cascade`),
      ...targets.flatMap(([target, form]) => this.#foreignKey(name, form, target)),
    ];
    await this.#database.run(sql`create table ${sql.id(name)} (${sql.join(parts)})`);
    await this.#database.run(
      sql`create index ${sql.id(sqlName(`${name}.owner`))} on ${sql.id(name)} (${columnList(owner)}, path)`,
    );
    for (const [target, form] of targets)
      await this.#database.run(
        sql`create index ${sql.id(sqlName(`${name}.to.${target}`))} on ${sql.id(name)} (${columnList(form)}) where ${sql.id(slotsOf(form)[0]!.name)} is not null`,
      );
  }

  /** The label, each reference, and what the class asks for. The key breaks ties upward, so each direction has an index. */
  #indexesOf(layout: Layout): Map<string, Fragment> {
    const indexes = new Map<string, Fragment>();
    const add = (name: string, columns: Fragment): void =>
      void indexes.set(sqlName(`bp_${layout.name}.${name}`), sql`${columns}, ${columnList(layout.key)}`);
    const nulls = (where: string): Fragment => sql.raw(this.#database.isPostgres ? `nulls ${where}` : '');
    add('$label', sql`(${orderedPart(sql`bp_sort`)}) ${nulls('first')}`);
    for (const [name, { form, target }] of Object.entries(layout.fields)) {
      // A field that has made way for a namesake must leave it the name of the index too.
      const column = slotsOf(form)[0]!.name;
      if (target) add(column.startsWith('bp_old_') ? column : name, columnList(form));
      if (target || !layout.indexes.includes(name) || Array.isArray(form) || form.type === 'json') continue;
      const ordered = sql.id(form.keyName ?? form.name);
      const value = form.type === 'string' ? sql`(${orderedPart(ordered)})` : ordered;
      add(`${name}.up`, sql`${value} ${nulls('first')}`);
      add(`${name}.down`, sql`${value} desc ${nulls('last')}`);
    }
    return indexes;
  }

  #indexesOnlyOf(layout: Layout, other: Layout | undefined): [name: string, columns: Fragment][] {
    const shared = other && this.#indexesOf(other);
    return [...this.#indexesOf(layout)].filter(([name]) => !shared?.has(name));
  }

  /** Keeps those that `next` has too. */
  async dropIndexes(layout: Layout, next?: Layout): Promise<void> {
    for (const [name] of this.#indexesOnlyOf(layout, next))
      await this.#database.run(sql`drop index if exists ${sql.id(name)}`);
  }

  /** Leaves out those that were kept of `old`. */
  async createIndexes(layout: Layout, old?: Layout): Promise<void> {
    for (const [name, columns] of this.#indexesOnlyOf(layout, old))
      await this.#database.run(
        sql`create index ${sql.id(name)} on ${sql.id(sqlName(layout.name))} (${columns})`,
      );
  }

  async finish(): Promise<void> {
    for (const step of this.#lastSteps.splice(0)) await this.#database.run(step);
  }

  #columns(form: Form): Fragment[] {
    return withSortKeys(form).map(({ name, type }) => sql`${sql.id(name)} ${this.#cells.typeOf(type)}`);
  }

  #references(target: string, onDelete: Fragment = sql``): Fragment {
    return sql`references ${sql.id(sqlName(target))} (${columnList(this.#layouts.get(target)!.key)}) ${onDelete} deferrable initially deferred`;
  }

  /** The clause for a `create table`, where the database takes it there. */
  #foreignKey(table: string, form: Form, target: string, onDelete?: Fragment): Fragment[] {
    const clause = sql`foreign key (${columnList(form)}) ${this.#references(target, onDelete)}`;
    if (!this.#database.isPostgres) return [clause];
    this.#lastSteps.push(sql`alter table ${sql.id(table)} add ${clause}`);
    return [];
  }
}
