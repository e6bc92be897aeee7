import { createRequire } from 'node:module';
import type Sqlite from 'better-sqlite3';

interface PortableDatabase {
  readonly inTransaction: boolean;
  all(sql: string, values?: readonly unknown[]): Record<string, unknown>[];
  close(): void;
}

/**
 * SQLite as WebAssembly, which needs no compiler, with as much of better-sqlite3's interface as beanpath's own tables use.
 * It cannot share a file with other programs, so it serves only in memory.
 */
export function portableMemory(): Sqlite.Database {
  const { Database } = createRequire(import.meta.url)('node-sqlite3-wasm') as {
    Database: new () => PortableDatabase;
  };
  const database = new Database();
  const adapted = {
    memory: true,
    get inTransaction(): boolean {
      return database.inTransaction;
    },
    prepare: (sql: string) => ({
      // Each statement gives its rows, be they none.
      reader: true,
      all: (values: readonly unknown[]) => database.all(sql, values),
      pluck: () => ({ get: () => Object.values(database.all(sql)[0]!)[0] }),
    }),
    pragma: (setting: string) => database.all(`pragma ${setting}`),
    // Only queries of entities call added functions.
    function() {},
    aggregate() {},
    close: () => database.close(),
  };
  return adapted as unknown as Sqlite.Database;
}
