import { randomUUID } from 'node:crypto';
import { sql } from 'kysely';
import { entityOfTable } from '../../../data/catalog.ts';
import type { KeyPage } from '../../../data/scan.ts';
import type { StoreAggregate, StoreGroup } from '../../../data/store-query.ts';
import type {
  Address,
  Change,
  Commit,
  Data,
  Page,
  Rekeyed,
  Revision,
  Row,
  Store,
  StoreQuery,
  Table,
  UniqueRule,
} from '../../../data/store.ts';
import { Refusal } from '../../../model/text/language.ts';
import type { Key } from '../../../model/values/record-key.ts';
import * as inMemory from '../../row-sets/in-memory.ts';
import type { Database } from '../database.ts';
import { OwnTables, type Tables } from '../own-tables.ts';
import { aggregate } from '../queries/aggregate.ts';
import { findKeys } from '../queries/find.ts';
import { NotStoredError } from '../queries/places.ts';
import { conclude, explain, writeChanges } from '../sql-commit.ts';
import { readHistory } from '../sql-history.ts';
import type { ReadAhead } from '../transaction.ts';
import { ForeignCommit } from './foreign-commit.ts';
import { ForeignDatabase } from './foreign-database.ts';
import type { LabelOf } from './labels.ts';
import { isForeign } from './mapping.ts';
import { mirrorChanges, withMirrors } from './mirrors.ts';
import { refusalFor } from './objections.ts';
import { reservePlaceholders } from './placeholders.ts';

/** Every process must work out the same versions. */
function secretIn(own: Database): Promise<string> {
  return own.transaction(async () => {
    await own.run(
      sql`insert into bp_meta (name, value) values ('row digests', ${randomUUID()}) on conflict do nothing`,
    );
    return (await own.run<{ value: string }>(sql`select value from bp_meta where name = 'row digests'`))[0]!
      .value;
  });
}

/** The tables of another application beside our own. A transaction on ours takes one on theirs along. */
export class BothDatabases implements Tables {
  readonly #own: OwnTables;
  readonly #foreign: ForeignDatabase;
  readonly #all: ReadonlyMap<string, Table>;

  private constructor(own: OwnTables, foreign: ForeignDatabase, tables: readonly Table[]) {
    this.#own = own;
    this.#foreign = foreign;
    this.#all = new Map(tables.map((table) => [table.name, table]));
  }

  static async open(
    ours: Database,
    theirs: Database,
    tables: readonly Table[],
    labelOf: LabelOf,
  ): Promise<BothDatabases> {
    const entities = tables.flatMap((table) => entityOfTable.get(table) ?? []);
    const foreign = entities.filter(isForeign).map(({ table }) => table);
    const own = new OwnTables(ours);
    // Classes that do not fit are refused before any table of theirs is made.
    await own.open([]);
    const opened = await ForeignDatabase.open(theirs, entities, await secretIn(ours), labelOf);
    await own.open(
      withMirrors(
        tables.filter((table) => !foreign.includes(table)),
        foreign,
      ),
    );
    return new BothDatabases(own, opened, tables);
  }

  get(table: string, keys: readonly Key[], isLocking?: boolean): Promise<readonly Row[]> {
    return this.#foreign.has(table) ? this.#foreign.get(table, keys) : this.#own.get(table, keys, isLocking);
  }

  find(table: string, query: StoreQuery): Promise<Page> {
    return this.#orInMemory(
      () => (this.#foreign.has(table) ? this.#foreign : this.#own).find(table, query),
      (store) => inMemory.find(store, this.#all, table, query),
    );
  }

  aggregate(table: string, query: StoreAggregate): Promise<readonly StoreGroup[]> {
    const { tableNamed } = this.#foreign;
    return this.#orInMemory(
      () =>
        this.#foreign.has(table)
          ? aggregate(tableNamed(table), query, tableNamed)
          : this.#own.aggregate(table, query),
      (store) => inMemory.aggregate(store, this.#all, table, query),
    );
  }

  keys(table: string, query: StoreQuery): Promise<KeyPage> {
    const { tableNamed } = this.#foreign;
    return this.#orInMemory(
      () =>
        this.#foreign.has(table)
          ? findKeys(tableNamed(table), query, tableNamed)
          : this.#own.keys(table, query),
      async (store) => {
        const { rows, total } = await inMemory.find(store, this.#all, table, query);
        return { keys: rows.map(({ key }) => key), total };
      },
    );
  }

  async *scan(table: string, query: StoreQuery, size: number): AsyncGenerator<Row[]> {
    try {
      if (!this.#foreign.has(table)) return yield* this.#own.scan(table, query, size);
      await this.#foreign.database.join(['begin']);
      yield* this.#foreign.scan(table, query, size);
    } catch (error) {
      if (!(error instanceof NotStoredError)) throw error;
      yield [...(await this.find(table, query)).rows];
    }
  }

  areTaken(table: string, rule: UniqueRule, records: readonly Data[]): Promise<readonly boolean[]> {
    const foreign = this.#foreign;
    return foreign.has(table)
      ? foreign.areTaken(foreign.tableNamed(table), rule, records)
      : this.#own.areTaken(table, rule, records);
  }

  async reserveKeys(table: string, count: number): Promise<number> {
    return this.#foreign.has(table) ? reservePlaceholders(count) : this.#own.reserveKeys(table, count);
  }

  lockAhead(address: Address): ReadAhead | undefined {
    return this.#foreign.has(address.table) ? undefined : this.#own.lockAhead(address);
  }

  commit(commit: Commit): Promise<Rekeyed> {
    return this.#own.database
      .transaction(() => this.#commit(commit))
      .catch((error: unknown) => Promise.reject(explain(error)));
  }

  async #commit(commit: Commit): Promise<Rekeyed> {
    const [foreign, { database, tables }] = [this.#foreign, this.#own];
    const theirs = commit.changes.filter(({ table }) => foreign.has(table));
    const visit = new ForeignCommit(foreign, { ...commit, changes: theirs }, (address) =>
      readHistory(database, address),
    );
    if (theirs.some(({ type }) => type !== 'relabel')) {
      if (commit.onlyIfNew) throw new Error('A seed cannot write to the tables of another application.');
      if (foreign.database.isReadOnly) throw new Refusal('The database has been opened for reading only.');
      const written = [...new Set(theirs.map(({ table }) => table))].map(
        (name) => foreign.tableNamed(name).id,
      );
      await foreign.database.join(await foreign.dialect.begin(written), (error) => {
        const objection = foreign.dialect.objectionIn(error, undefined);
        return objection ? refusalFor(objection) : error;
      });
      await visit.run();
    }
    const ours = new Map<Change, Change>();
    for (const change of commit.changes) {
      if (foreign.has(change.table)) continue;
      const { table } = tables.get(change.table)!;
      const data = change.type !== 'delete' &&
        change.data && { data: visit.keys.inData(change.data, table.columns) };
      ours.set(change, { ...change, ...data, key: visit.keys.inKey(change.key, table) });
    }
    const changes = [
      ...ours.values(),
      ...(await mirrorChanges(foreign, tables, [...ours.values()], theirs, visit.written)),
    ];
    const revisions =
      changes.length > 0
        ? await writeChanges(database, tables, { ...commit, changes })
        : new Map<Change, Revision>();
    if (!revisions) return new Map();
    const keyOf = (change: Change): Key =>
      ours.get(change)?.key ?? (change.type === 'insert' ? visit.keys.of(change)! : change.key);
    await conclude(
      database,
      commit.changes.flatMap(
        (change) => visit.revisions.get(change) ?? revisions.get(ours.get(change)!) ?? [],
      ),
      commit.changes.map((change) => ({ table: change.table, key: keyOf(change) })),
    );
    return new Map(
      commit.changes.flatMap((change) => (change.type === 'insert' ? [[change, keyOf(change)]] : [])),
    );
  }

  /** No database can answer a question that leads from one into the other. */
  async #orInMemory<T>(inDatabase: () => Promise<T>, otherwise: (store: Store) => Promise<T>): Promise<T> {
    try {
      return await inDatabase();
    } catch (error) {
      if (!(error instanceof NotStoredError)) throw error;
      const find: Store['find'] = (table, query) =>
        (this.#foreign.has(table) ? this.#foreign : this.#own).find(table, query);
      return otherwise({ find } as Store);
    }
  }
}
