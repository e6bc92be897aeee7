import { sql } from 'kysely';
import { listeners } from '../../data/listeners.ts';
import { tableFinder } from '../../data/records/stored-values.ts';
import type { Address, Store } from '../../data/store.ts';
import { Database, type DatabaseOptions } from './database.ts';
import { migrate } from './migrate.ts';
import { find } from './select.ts';
import { commitTo, explain } from './sql-commit.ts';
import { readHistory } from './sql-history.ts';
import type { SqlTable } from './sql-table.ts';
import { UniqueIndex } from './unique-index.ts';

const databases = new WeakMap<Store, () => Database>();

/** The connection of an open SQL store. */
export function databaseOf(store: Store): () => Database {
  const database = databases.get(store);
  if (!database) throw new TypeError("A server's `store` must be made by sqlStore().");
  return database;
}

/**
 * A store in a SQLite file, or in PostgreSQL for a `postgres://` URL. Its driver, better-sqlite3 or pg, is installed apart.
 *
 * @example
 * createServer({ entities: [Order], store: sqlStore('shop.sqlite') });
 */
export function sqlStore(location: string, options?: DatabaseOptions): Store {
  const tables = new Map<string, SqlTable>();
  const tableNamed = tableFinder(tables);
  const changed = listeners<readonly Address[] | undefined>();
  let connected: Database | undefined;
  function database(): Database {
    if (!connected) throw new Error('The store is not open. Is the app started?');
    return connected;
  }
  const writing = <T>(work: () => Promise<T>): Promise<T> =>
    database()
      .transaction(work)
      .catch((error: unknown) => Promise.reject(explain(error)));

  const store: Store = {
    async open(wanted) {
      if (!connected) {
        connected = await Database.open(location, options);
        connected.changed.subscribe(changed.emit);
      }
      for (const table of await migrate(connected, wanted)) tables.set(table.layout.name, table);
    },
    isNew: async () =>
      (await database().run(sql`select 1 from bp_meta where name = 'held data'`)).length === 0,
    get: async (table, keys) => tableNamed(table).get(keys),
    find: async (table, query) => find(tableNamed(table), query, tableNamed),
    areTaken: async (table, rule, records) => new UniqueIndex(tableNamed(table), rule).areTaken(records),
    async commit(commit) {
      if (commit.changes.length > 0) await writing(() => commitTo(database(), tables, tableNamed, commit));
    },
    reserveKeys: (table, count) =>
      writing(async () => {
        const [row] = await database().run(
          sql`update bp_tables set highest_key = highest_key + ${count} where name = ${table} returning highest_key`,
        );
        return Number(row!.highest_key) - count + 1;
      }),
    history: (of) => readHistory(database(), of),
    subscribe: changed.subscribe,
    async close() {
      const closing = connected;
      connected = undefined;
      tables.clear();
      await closing?.close();
    },
  };
  databases.set(store, database);
  return store;
}
