import { sql } from 'kysely';
import type { StoreAggregate, StoreGroup } from '../../../data/store-query.ts';
import type { Address, Commit, Page, Rekeyed, Row, StoreQuery } from '../../../data/store.ts';
import { Reads } from '../../../data/turns/reads.ts';
import type { Key } from '../../../model/values/record-key.ts';
import type { Database } from '../database.ts';
import type { ReadAhead } from '../transaction.ts';

/** A store's own operations, which run in whatever transaction is around them. */
export interface Operations {
  get(table: string, keys: readonly Key[], isLocking?: boolean): Promise<readonly Row[]>;
  find(table: string, query: StoreQuery): Promise<Page>;
  aggregate(table: string, query: StoreAggregate): Promise<readonly StoreGroup[]>;
  commit(commit: Commit): Promise<void | Rekeyed>;
  reserveKeys(table: string, count: number): Promise<number>;
  lockAhead?(address: Address): ReadAhead | undefined;
}

/** What a piece of work has read and written, in order, so that it can be rolled back now and carried on later. */
export class Journal {
  /** Those since the last commit. */
  reads = new Reads();
  readonly #database: Database;
  readonly #operations: Operations;
  readonly #commits: { reads: Reads; commit: Commit }[] = [];
  /** The highest key that has been reserved in each table. */
  readonly #reserved = new Map<string, number>();

  constructor(database: Database, operations: Operations) {
    this.#database = database;
    this.#operations = operations;
  }

  get hasCommits(): boolean {
    return this.#commits.length > 0;
  }

  committed(commit: Commit): void {
    this.#commits.push({ reads: this.reads, commit });
    this.reads = new Reads();
  }

  reserved(table: string, highest: number): void {
    this.#reserved.set(table, highest);
  }

  /** The work's new objects carry these keys, so nobody else may get them. */
  async reserveAgain(): Promise<void> {
    for (const [table, highest] of this.#reserved)
      await this.#database.run(
        sql`update bp_tables set highest_key = ${highest} where name = ${table} and highest_key < ${highest}`,
      );
  }

  /** Makes its commits again, and refuses where anything reads otherwise than it did. */
  async replay(): Promise<void> {
    for (const { reads, commit } of this.#commits) {
      await reads.requireUnchanged(this.#operations);
      await this.#operations.commit(commit);
    }
    await this.reads.requireUnchanged(this.#operations);
  }
}
