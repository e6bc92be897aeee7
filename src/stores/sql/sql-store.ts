import { sql } from 'kysely';
import { listeners } from '../../data/listeners.ts';
import { tableFinder } from '../../data/records/stored-values.ts';
import { type Scans, scansKey } from '../../data/scan.ts';
import type { Address, Store } from '../../data/store.ts';
import { type OwnTurns, turnsKey } from '../../data/turns/turns.ts';
import { Database, type DatabaseOptions } from './database.ts';
import { migrate } from './migrate.ts';
import { aggregate } from './queries/aggregate.ts';
import { find, findKeys, scan } from './queries/find.ts';
import { commitTo, explain } from './sql-commit.ts';
import { readHistory } from './sql-history.ts';
import type { SqlTable } from './sql-table.ts';
import type { Operations } from './turns/journal.ts';
import { SqlTurns } from './turns/sql-turns.ts';
import { UniqueIndex } from './unique-index.ts';

const databases = new WeakMap<Store, () => Database>();
const turnsOn = new WeakMap<Database, SqlTurns>();

/** The connection of an open SQL store. */
export function databaseOf(store: Store): () => Database {
  const database = databases.get(store);
  if (!database) throw new TypeError("A server's `store` must be made by sqlStore().");
  return database;
}

/** The turns that writers take on the connection of a store. */
export const turnsOf = (database: Database): SqlTurns => turnsOn.get(database)!;

export interface SqlStoreOptions extends DatabaseOptions {
  /**
   * Where beanpath keeps history, accounts and entities without `table`. With it, the store's location is a database
   * of another application, in which nothing is created or altered.
   */
  own?: string;
}

/**
 * A store in a SQLite file, or in PostgreSQL for a `postgres://` URL. SQLite's driver, better-sqlite3, is installed apart.
 *
 * @example
 * createServer({ entities: [Order], store: sqlStore('shop.sqlite') });
 */
export function sqlStore(location: string, options?: SqlStoreOptions): Store {
  const tables = new Map<string, SqlTable>();
  const tableNamed = tableFinder(tables);
  const changed = listeners<readonly Address[] | undefined>();
  let connected: Database | undefined;
  let closed: SqlTurns | undefined;
  function database(): Database {
    if (!connected) throw new Error('The store is not open. Is the app started?');
    return connected;
  }
  const writing = <T>(work: () => Promise<T>): Promise<T> =>
    database()
      .transaction(work)
      .catch((error: unknown) => Promise.reject(explain(error)));

  const operations: Operations = {
    get: async (table, keys, isLocking) =>
      tableNamed(table).get(keys, isLocking ? 'no key update' : undefined),
    find: async (table, query) => find(tableNamed(table), query, tableNamed),
    aggregate: async (table, query) => aggregate(tableNamed(table), query, tableNamed),
    lockAhead: ({ table, key }) => (database().isPostgres ? tableNamed(table).lockAhead(key) : undefined),
    commit: (commit) => writing(() => commitTo(database(), tables, tableNamed, commit)),
    reserveKeys: (table, count) =>
      writing(async () => {
        const [row] = await database().run(
          sql`update bp_tables set highest_key = highest_key + ${count} where name = ${table} returning highest_key`,
        );
        return Number(row!.highest_key) - count + 1;
      }),
  };
  const turns = (): SqlTurns => turnsOf(database());
  const present = (): Operations => turns().current ?? operations;
  /** For a read whose answer the commit checks again in any case. */
  const unnoted = async <T>(read: () => Promise<T>): Promise<T> => turns().current?.read(read) ?? read();

  const store: Store & { [turnsKey]: OwnTurns; [scansKey]: Scans } = {
    async open(wanted) {
      // Using a repository starts an app that has stopped, which work past its time limit must not do.
      await closed?.current?.resume();
      if (!connected) {
        connected = await Database.open(location, options);
        connected.changed.subscribe(changed.emit);
        turnsOn.set(connected, new SqlTurns(connected, operations));
      }
      for (const table of await migrate(connected, wanted)) tables.set(table.layout.name, table);
    },
    isNew: async () =>
      (await database().run(sql`select 1 from bp_meta where name = 'held data'`)).length === 0,
    get: async (table, keys) => present().get(table, keys),
    find: async (table, query) => present().find(table, query),
    aggregate: async (table, query) => present().aggregate(table, query),
    async commit(commit) {
      if (commit.changes.length > 0) await turns().join({ isShared: true }, (own) => own.commit(commit));
    },
    reserveKeys: async (table, count) => present().reserveKeys(table, count),
    areTaken: (table, rule, records) =>
      unnoted(() => new UniqueIndex(tableNamed(table), rule).areTaken(records)),
    history: (of) => unnoted(() => readHistory(database(), of)),
    [scansKey]: {
      rows: (table, query, size) => database().present && scan(tableNamed(table), query, tableNamed, size),
      keys: (table, query) => findKeys(tableNamed(table), query, tableNamed),
    },
    [turnsKey]: {
      join: async (claim, work) => turns().join(claim, work),
      resume: async () => turns().current?.resume(),
      afterCommit: (step) => database().afterCommit(step),
      progress: () => connected && turns().current?.limit.progress(),
    },
    subscribe: changed.subscribe,
    async close() {
      const closing = connected;
      closed = closing ? turnsOf(closing) : closed;
      connected = undefined;
      tables.clear();
      await closing?.close();
    },
  };
  databases.set(store, database);
  return store;
}
