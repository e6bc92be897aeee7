import type { Row } from '../../data/store.ts';
import type { Line, Statement } from './line.ts';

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

/** A value as PostgreSQL reads it within a statement, whatever the session's settings. */
export const literalOf = (value: unknown): string => `E'${String(value).replace(/['\\]/g, '$&$&')}'`;

export const withoutLiterals = (statement: string): string => statement.replace(/\bE(?:'[^']*')+/g, '?');

/** A transaction, which holds a connection until it is committed or rolled back. */
export class Transaction {
  readonly line: Line;
  readonly afterCommit: Step[] = [];
  /** The rows that it has locked, by their address. Nobody else can change these, so they need not be read again. */
  readonly locked = new Map<string, Row>();
  /** The stamps of the tables in which it has locked rows, as they came with those. */
  readonly stamps = new Map<string, unknown>();
  isOpen = true;
  readonly #deferred: string[] = [];
  readonly #isPostgres: boolean;

  /** The first statement to be sent must begin the transaction. */
  constructor(line: Line, isPostgres: boolean) {
    this.line = line;
    this.#isPostgres = isPostgres;
  }

  /** Runs statements that have no parameters, on PostgreSQL in one round trip, and returns the rows of the last. */
  async send<Found = SqlRow>(...statements: string[]): Promise<Found[]> {
    const all = [...this.#deferred.splice(0), ...statements];
    let rows: Found[] = [];
    for (const sql of this.#isPostgres && all.length > 0 ? [all.join('; ')] : all)
      rows = await this.line.run<Found>({ sql, parameters: [] });
    return rows;
  }

  /**
   * Runs a statement whose result nobody needs. On PostgreSQL a small one waits for the next `send`, which saves a
   * round trip. Its text must have no `$` but those of its parameters, which are texts and numbers.
   */
  async defer(query: Statement): Promise<void> {
    const values = query.parameters.map(String);
    if (this.#isPostgres && values.every((value) => value.length < 10_000 && !value.includes('\0')))
      return void this.#deferred.push(
        query.sql.replace(/\$(\d+)/g, (_, place: string) => literalOf(values[Number(place) - 1])),
      );
    await this.send();
    await this.line.run(query);
  }

  /** Takes back all that it has done since a savepoint. */
  async rewindTo(savepoint: string): Promise<void> {
    this.#deferred.length = this.afterCommit.length = 0;
    this.locked.clear();
    this.stamps.clear();
    await this.send(`rollback to savepoint ${savepoint}`);
  }

  async commit(): Promise<void> {
    try {
      // PostgreSQL answers the commit of a failed transaction by rolling back, without an error. Any other statement fails.
      await this.send(...(this.#isPostgres && this.#deferred.length === 0 ? ['select 1'] : []), 'commit');
    } catch (error) {
      await this.rollback();
      throw this.#isPostgres && !isAnswer(error) ? new UnansweredCommit(error) : error;
    }
    this.#close();
  }

  async rollback(): Promise<void> {
    this.#deferred.length = 0;
    if (this.isOpen) await this.send('rollback').catch(() => undefined);
    this.#close();
  }

  #close(): void {
    if (this.isOpen) this.line.release();
    this.isOpen = false;
  }
}
