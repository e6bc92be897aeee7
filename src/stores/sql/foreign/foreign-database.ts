import { createHash } from 'node:crypto';
import { sql } from 'kysely';
import type { EntityType } from '../../../data/catalog.ts';
import { claimOf } from '../../../data/records/claims.ts';
import { addressText, fieldOf } from '../../../data/records/stored-values.ts';
import type { Data, Page, Row, Stored, StoreQuery, UniqueRule } from '../../../data/store.ts';
import { Refusal } from '../../../model/text/language.ts';
import type { Key } from '../../../model/values/record-key.ts';
import { MisfitError } from '../connecting/faults.ts';
import type { Database } from '../database.ts';
import { find, scan } from '../queries/find.ts';
import { NotStoredError } from '../queries/places.ts';
import { columnList, type Fragment } from '../queries/query-table.ts';
import { inChunks } from '../sql-table.ts';
import type { Dialect } from './dialects/dialect.ts';
import { postgresDialect } from './dialects/postgres.ts';
import { sqliteDialect } from './dialects/sqlite.ts';
import { ForeignTable } from './foreign-table.ts';
import { KeyForms } from './key-forms.ts';
import { type LabelOf, Labels } from './labels.ts';
import { mapEntities, type Mapping } from './mapping.ts';
import { describeDatabase } from './schema/describe.ts';

const rememberedRows = 5000;

/** The tables of another application, as the entities that name them. */
export class ForeignDatabase {
  readonly database: Database;
  readonly dialect: Dialect;
  readonly keys: KeyForms;
  readonly labels: Labels;
  readonly tables: readonly ForeignTable[];
  readonly #byName: ReadonlyMap<string, ForeignTable>;
  /** The latest rows without a key. To find one again takes a pass over its table, and a view may never give it twice. */
  readonly #listed = new Map<string, Row>();

  private constructor(
    database: Database,
    dialect: Dialect,
    mappings: readonly Mapping[],
    secret: string,
    labelOf: LabelOf,
  ) {
    this.database = database;
    this.dialect = dialect;
    // The salt is written into statements, which a log may keep.
    const keys = (this.keys = new KeyForms(
      mappings,
      dialect,
      createHash('sha256').update(secret).digest('hex').slice(0, 32),
    ));
    const labels = (this.labels = new Labels(this.tableNamed, labelOf, dialect));
    this.tables = mappings.map(
      (mapping) =>
        new ForeignTable(mapping, {
          database,
          dialect,
          keys,
          secret,
          labelOf: (table) => labels.slotOf(table),
        }),
    );
    this.#byName = new Map(this.tables.map((table) => [table.layout.name, table]));
  }

  /** Throws where the classes do not fit the database. */
  static async open(
    database: Database,
    entities: readonly EntityType[],
    secret: string,
    labelOf: LabelOf,
  ): Promise<ForeignDatabase> {
    const { mappings, faults } = mapEntities(entities, await describeDatabase(database));
    if (faults.length > 0)
      throw new MisfitError(['The classes do not fit the database.', ...faults].join('\n  '));
    const dialect = database.isPostgres ? await postgresDialect(database) : sqliteDialect(database);
    return new ForeignDatabase(database, dialect, mappings, secret, labelOf);
  }

  has(name: string): boolean {
    return this.#byName.has(name);
  }

  readonly tableNamed = (name: string): ForeignTable => {
    const table = this.#byName.get(name);
    if (!table) throw new NotStoredError(`${name} is in beanpath's own database.`);
    return table;
  };

  async get(name: string, keys: readonly Key[]): Promise<Row[]> {
    const table = this.tableNamed(name);
    const listed = table.isKeyless
      ? keys.flatMap((key) => this.#listed.get(addressText({ table: name, key })) ?? [])
      : [];
    return listed.length === keys.length
      ? listed
      : this.labels.addTo(table, await table.get(keys).catch(this.#explainDrift));
  }

  async find(name: string, query: StoreQuery): Promise<Page> {
    const table = this.tableNamed(name);
    const page = await find(table, query, this.tableNamed).catch(this.#explainDrift);
    const rows = await this.labels.addTo(table, page.rows);
    if (table.isKeyless) this.#remember(name, rows);
    return { ...page, rows };
  }

  readonly #explainDrift = (error: unknown): never => {
    if (!this.dialect.isDrift(error)) throw error;
    throw new Refusal('The tables of the database have changed since the server started.', undefined, {
      cause: error,
    });
  };

  #remember(table: string, rows: readonly Row[]): void {
    for (const row of rows) this.#listed.set(addressText({ table, key: row.key }), row);
    for (const address of this.#listed.keys()) {
      if (this.#listed.size <= rememberedRows) return;
      this.#listed.delete(address);
    }
  }

  /** It must run within a transaction. */
  async *scan(name: string, query: StoreQuery, size: number): AsyncGenerator<Row[]> {
    const table = this.tableNamed(name);
    for await (const rows of scan(table, query, this.tableNamed, size))
      yield await this.labels.addTo(table, rows);
  }

  /** The database finds the rows that come near, and those are judged as in every store. */
  async areTaken(table: ForeignTable, rule: UniqueRule, records: readonly Data[]): Promise<boolean[]> {
    const { cells, layout } = table;
    function comesNear(name: string, values: readonly Stored[]): Fragment {
      const { form, target } = layout.fields[name]!;
      const folded =
        rule.ignoreCase && !target && !Array.isArray(form) && form.type === 'string'
          ? form.native?.folded
          : undefined;
      if (!folded) return cells.isAmong(columnList(form, 'r'), form, values);
      return cells.isAmong(
        folded('r'),
        { name, type: 'string' },
        values.map((text) => table.searchForm(text as string)),
      );
    }
    const taken = new Set<string | undefined>();
    for (const chunk of inChunks(
      records.filter((record) => claimOf(rule, record) !== undefined),
      2000,
    )) {
      const tests = rule.fields.map((name) =>
        comesNear(
          name,
          chunk.map((record) => fieldOf(record, name)!),
        ),
      );
      const found = await this.database.run(
        sql`select ${table.selectionOf('r')} from ${table.id} r where ${sql.join(tests, sql` and `)}`,
      );
      for (const row of found) taken.add(claimOf(rule, table.rowOf(row).data));
    }
    taken.delete(undefined);
    return records.map((record) => taken.has(claimOf(rule, record)));
  }
}
