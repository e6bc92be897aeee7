import { CompiledQuery, type Kysely } from 'kysely';

export type Sql = Kysely<unknown>;

export type SqlRow = Record<string, unknown>;

export type Step = () => void | Promise<void>;

/** The connection broke before the database had answered a commit, which may or may not have been made. */
export class UnansweredCommit extends Error {
  /** What was to follow the commit. */
  steps: readonly Step[] = [];

  constructor(cause: unknown) {
    super('The database has not answered. This may or may not have been saved.', { cause });
  }
}

/** PostgreSQL's answer has a severity. A fatal one ends the connection, perhaps after the commit. */
const isAnswer = (error: unknown): boolean => {
  const { severity, code = '' } = error as { severity?: string; code?: string };
  return severity !== undefined && !/^(08|57P)/.test(code);
};

/** A transaction, which holds a connection until it is committed or rolled back. */
export class Transaction {
  readonly connection: Sql;
  readonly afterCommit: Step[] = [];
  isOpen = true;
  readonly #isPostgres: boolean;
  readonly #release: () => void;

  private constructor(connection: Sql, isPostgres: boolean, release: () => void) {
    this.connection = connection;
    this.#isPostgres = isPostgres;
    this.#release = release;
  }

  /** Takes a connection. The first statement to be sent must begin the transaction. */
  static on(writer: Sql, isPostgres: boolean): Promise<Transaction> {
    return new Promise((resolve, reject) => {
      writer
        .connection()
        .execute(
          (connection) =>
            new Promise<void>((release) => resolve(new Transaction(connection, isPostgres, release))),
        )
        .catch(reject);
    });
  }

  /** Runs statements that have no parameters; on PostgreSQL, in one round trip. */
  async send(...statements: string[]): Promise<void> {
    for (const text of this.#isPostgres ? [statements.join('; ')] : statements)
      await this.connection.executeQuery(CompiledQuery.raw(text));
  }

  async commit(): Promise<void> {
    try {
      // PostgreSQL answers the commit of a failed transaction by rolling back, without an error.
      await this.send(...(this.#isPostgres ? ['select 1'] : []), 'commit');
    } catch (error) {
      await this.rollback();
      throw this.#isPostgres && !isAnswer(error) ? new UnansweredCommit(error) : error;
    }
    this.#close();
  }

  async rollback(): Promise<void> {
    if (this.isOpen) await this.send('rollback').catch(() => undefined);
    this.#close();
  }

  #close(): void {
    this.isOpen = false;
    this.#release();
  }
}
