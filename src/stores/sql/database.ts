import { AsyncLocalStorage } from 'node:async_hooks';
import { CompiledQuery, Kysely, PostgresDialect, sql, SqliteDialect } from 'kysely';
import { listeners } from '../../data/listeners.ts';
import type { Address } from '../../data/store.ts';
import { notification, watchPostgres, watchSqlite } from './watch.ts';

export type Sql = Kysely<unknown>;

export type SqlRow = Record<string, unknown>;

interface Transaction {
  connection: Sql;
  isOpen: boolean;
  afterCommit: (() => void | Promise<void>)[];
}

export interface DatabaseOptions {
  /** Sees each statement, without its values. */
  onQuery?: (statement: string) => void;
}

async function driver<T>(name: string, load: () => Promise<T>): Promise<T> {
  try {
    return await load();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_MODULE_NOT_FOUND') throw error;
    throw new Error(`This database needs a driver. Run: npm install ${name}`, { cause: error });
  }
}

/** A connection to SQLite or PostgreSQL. Whatever runs within `transaction` joins it, also after an `await`. */
export class Database {
  readonly isPostgres: boolean;
  readonly writer: Sql;
  /** SQLite has one writer, for which a read should not have to wait. */
  readonly reader: Sql;
  readonly changed = listeners<readonly Address[] | undefined>();
  readonly #current = new AsyncLocalStorage<Transaction>();
  #stopWatching: (() => unknown) | undefined;

  private constructor(isPostgres: boolean, writer: Sql, reader = writer) {
    this.isPostgres = isPostgres;
    this.writer = writer;
    this.reader = reader;
  }

  static async open(location: string, { onQuery }: DatabaseOptions = {}): Promise<Database> {
    const log = onQuery && (({ query }: { query: { sql: string } }) => onQuery(query.sql));
    if (/^postgres(ql)?:\/\//.test(location)) {
      const { default: pg } = await driver('pg', () => import('pg'));
      const settings = { connectionString: location, connectionTimeoutMillis: 30_000 };
      // The pool replaces a connection that breaks, and a query on it rejects. Unheard, the event would end the process.
      const pool = new pg.Pool(settings)
        .on('error', () => undefined)
        .on('connect', (client) => client.on('error', () => undefined));
      const database = new Database(true, new Kysely({ dialect: new PostgresDialect({ pool }), log }));
      database.#stopWatching = await watchPostgres(
        () => new pg.Client(settings),
        database.changed.emit,
      ).catch((error: Error) => {
        throw new Error(
          `PostgreSQL could not be reached: ${error.message || (error as NodeJS.ErrnoException).code}`,
          { cause: error },
        );
      });
      return database;
    }
    if (/^\w{2,}:\/\//.test(location))
      throw new Error('A database is the name of a SQLite file, or a URL that starts with postgres://.');
    const { default: Sqlite } = await driver('better-sqlite3', () => import('better-sqlite3'));
    const file = new Sqlite(location);
    for (const setting of ['journal_mode = wal', 'synchronous = full', 'foreign_keys = on'])
      file.pragma(setting);
    const over = (database: typeof file): Sql =>
      new Kysely({ dialect: new SqliteDialect({ database }), log });
    const database = new Database(
      false,
      over(file),
      file.memory ? undefined : over(new Sqlite(location, { readonly: true })),
    );
    database.#stopWatching = watchSqlite(
      () => file.pragma('data_version', { simple: true }),
      database.changed.emit,
    );
    return database;
  }

  get #transaction(): Transaction | undefined {
    const transaction = this.#current.getStore();
    return transaction?.isOpen ? transaction : undefined;
  }

  /** That of the present transaction, or else the reader. */
  get connection(): Sql {
    return this.#transaction?.connection ?? this.reader;
  }

  /** Runs a statement. One that writes must be within a transaction. */
  async run<Row = SqlRow>(statement: { compile(on: Sql): CompiledQuery } | CompiledQuery): Promise<Row[]> {
    const { connection } = this;
    return (
      await connection.executeQuery<Row>('compile' in statement ? statement.compile(connection) : statement)
    ).rows;
  }

  transaction<T>(work: () => Promise<T>): Promise<T> {
    return this.#within(this.isPostgres ? 'begin' : 'begin immediate', work);
  }

  /** Reads the data as it is at one moment, while others go on writing. */
  snapshot<T>(work: () => Promise<T>): Promise<T> {
    return this.#within(this.isPostgres ? 'begin isolation level repeatable read' : 'begin', work);
  }

  async #within<T>(begin: string, work: () => Promise<T>): Promise<T> {
    if (this.#transaction) return work();
    const afterCommit: Transaction['afterCommit'] = [];
    const result = await this.writer.connection().execute(async (connection) => {
      const transaction = { connection, isOpen: true, afterCommit };
      await sql.raw(begin).execute(connection);
      try {
        const value = await this.#current.run(transaction, work);
        // PostgreSQL answers the commit of a failed transaction by rolling back, without an error.
        if (this.isPostgres) await sql`select 1`.execute(connection);
        await sql`commit`.execute(connection);
        return value;
      } catch (error) {
        await sql`rollback`.execute(connection).catch(() => undefined);
        throw error;
      } finally {
        transaction.isOpen = false;
      }
    });
    for (const step of afterCommit) await step();
    return result;
  }

  /**
   * Runs a step once the present transaction has committed, outside it, and never after a rollback. The caller of
   * the transaction waits for it. Where there is no transaction, it runs at once.
   */
  async afterCommit(step: () => Promise<void>): Promise<void> {
    if (this.#transaction) this.#transaction.afterCommit.push(step);
    else await step();
  }

  /** Waits until no other transaction, in any process, holds this name. In SQLite, no other runs at all. */
  async lock(name: string): Promise<void> {
    if (this.isPostgres) await this.run(sql`select pg_advisory_xact_lock(hashtextextended(${name}, 0))`);
  }

  /** Tells every process of changes, once the present transaction has committed. */
  async announce(changed: readonly Address[]): Promise<void> {
    if (this.isPostgres) await this.run(notification(changed));
    else
      this.#transaction!.afterCommit.unshift(() =>
        this.changed.emit(changed.length > 1000 ? undefined : changed),
      );
  }

  /** Inserts many rows in few statements, whose text is built by hand since that is several times faster. */
  async insert(
    table: string,
    columns: readonly string[],
    rows: readonly (readonly unknown[])[],
  ): Promise<void> {
    const quoted = (name: string): string => `"${name.replaceAll('"', '""')}"`;
    const size = Math.max(1, Math.floor(8000 / columns.length));
    for (let start = 0; start < rows.length; start += size) {
      const batch = rows.slice(start, start + size);
      let count = 0;
      const tuples = batch.map(
        () => `(${columns.map(() => (this.isPostgres ? `$${++count}` : '?')).join()})`,
      );
      await this.run(
        CompiledQuery.raw(
          `insert into ${quoted(table)} (${columns.map(quoted).join()}) values ${tuples.join()}`,
          batch.flat(),
        ),
      );
    }
  }

  async close(): Promise<void> {
    await this.#stopWatching?.();
    // Kysely opens its driver on first use, and closes only one that is open.
    for (const each of new Set([this.reader, this.writer]))
      await sql`select 1`
        .execute(each)
        .catch(() => undefined)
        .then(() => each.destroy());
  }
}
