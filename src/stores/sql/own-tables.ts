import { sql } from 'kysely';
import { tableFinder } from '../../data/records/stored-values.ts';
import type { KeyPage } from '../../data/scan.ts';
import type { StoreAggregate, StoreGroup } from '../../data/store-query.ts';
import type { Address, Commit, Data, Page, Row, StoreQuery, Table, UniqueRule } from '../../data/store.ts';
import type { Key } from '../../model/values/record-key.ts';
import type { Database } from './database.ts';
import { migrate } from './migrate.ts';
import { aggregate } from './queries/aggregate.ts';
import { find, findKeys, scan } from './queries/find.ts';
import { conclude, explain, writeChanges } from './sql-commit.ts';
import type { SqlTable } from './sql-table.ts';
import type { ReadAhead } from './transaction.ts';
import type { Operations } from './turns/journal.ts';
import { UniqueIndex } from './unique-index.ts';

/** All that a SQL store does with records, in whatever transaction is around it. */
export interface Tables extends Operations {
  keys(table: string, query: StoreQuery): Promise<KeyPage>;
  /** It must run within a transaction. */
  scan(table: string, query: StoreQuery, size: number): AsyncGenerator<Row[]>;
  areTaken(table: string, rule: UniqueRule, records: readonly Data[]): Promise<readonly boolean[]>;
}

/** The tables that beanpath has laid out itself. */
export class OwnTables implements Tables {
  readonly database: Database;
  readonly tables = new Map<string, SqlTable>();
  readonly #named = tableFinder(this.tables);

  constructor(database: Database) {
    this.database = database;
  }

  async open(wanted: readonly Table[]): Promise<void> {
    for (const table of await migrate(this.database, wanted)) this.tables.set(table.layout.name, table);
  }

  async get(table: string, keys: readonly Key[], isLocking?: boolean): Promise<readonly Row[]> {
    return this.#named(table).get(keys, isLocking ? 'no key update' : undefined);
  }

  async find(table: string, query: StoreQuery): Promise<Page> {
    return find(this.#named(table), query, this.#named);
  }

  async aggregate(table: string, query: StoreAggregate): Promise<readonly StoreGroup[]> {
    return aggregate(this.#named(table), query, this.#named);
  }

  keys(table: string, query: StoreQuery): Promise<KeyPage> {
    return findKeys(this.#named(table), query, this.#named);
  }

  scan(table: string, query: StoreQuery, size: number): AsyncGenerator<Row[]> {
    return scan(this.#named(table), query, this.#named, size);
  }

  areTaken(table: string, rule: UniqueRule, records: readonly Data[]): Promise<readonly boolean[]> {
    return new UniqueIndex(this.#named(table), rule).areTaken(records);
  }

  lockAhead({ table, key }: Address): ReadAhead | undefined {
    return this.database.isPostgres ? this.#named(table).lockAhead(key) : undefined;
  }

  commit(commit: Commit): Promise<void> {
    return this.#writing(async () => {
      const revisions = await writeChanges(this.database, this.tables, commit);
      if (!revisions) return;
      const { changes } = commit;
      await conclude(
        this.database,
        changes.flatMap((change) => revisions.get(change) ?? []),
        changes.map(({ table, key }) => ({ table, key })),
      );
    });
  }

  reserveKeys(table: string, count: number): Promise<number> {
    return this.#writing(async () => {
      const [row] = await this.database.run(
        sql`update bp_tables set highest_key = highest_key + ${count} where name = ${table} returning highest_key`,
      );
      return Number(row!.highest_key) - count + 1;
    });
  }

  #writing<T>(work: () => Promise<T>): Promise<T> {
    return this.database.transaction(work).catch((error: unknown) => Promise.reject(explain(error)));
  }
}
