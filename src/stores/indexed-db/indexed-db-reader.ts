import { addressIn, addressText, columnsAlong, itemColumn } from '../../data/records/stored-values.ts';
import type { Criteria, StoreAggregate, StoreGroup } from '../../data/store-query.ts';
import type { Address, Change, Page, Row, StoreQuery, Table } from '../../data/store.ts';
import type { RowSet } from '../row-sets/row-set.ts';
import type { Written } from './indexed-db-commit.ts';
import {
  batchSize,
  type Database,
  emptyTable,
  rowKey,
  rowsAt,
  tableRange,
  withoutLinks,
} from './indexed-db-layout.ts';

/** Reading more rows at once would block the page while they are unpacked. */
const chunkSize = 2000;

/** A plain window needs none of the code that sorts and searches. */
const querying = (): Promise<typeof import('../row-sets/row-set.ts')> => import('../row-sets/row-set.ts');

interface Copy {
  revision: number;
  set: Promise<RowSet>;
}

/** The record that a query's rows must refer to, if it names just one. */
function referredBy(table: Table, { filter = [] }: Criteria): Address | undefined {
  for (const condition of filter) {
    const column = columnsAlong(table, condition.path)?.at(-1);
    const address =
      column &&
      !condition.not &&
      !condition.rollup &&
      condition.test === 'in' &&
      condition.values.length === 1 &&
      addressIn(condition.values[0], itemColumn(column));
    if (address) return address;
  }
  return undefined;
}

/** Answers queries. Plain windows and related records come from indexes; sort and search use a copy of the table. */
export class IndexedDbReader {
  readonly #tables: ReadonlyMap<string, Table>;
  readonly #copies = new Map<string, Copy>();

  constructor(tables: ReadonlyMap<string, Table>) {
    this.#tables = tables;
  }

  async get(database: Database, table: string, keys: readonly Address['key'][]): Promise<Row[]> {
    const found: Row[] = [];
    const { store } = database.transaction('rows');
    for (let start = 0; start < keys.length; start += batchSize) {
      const rows = await rowsAt(
        store,
        keys.slice(start, start + batchSize).map((key) => rowKey({ table, key })),
      );
      found.push(...rows.flatMap((row) => (row ? [withoutLinks(row)] : [])));
    }
    return found;
  }

  async find(database: Database, table: Table, query: StoreQuery): Promise<Page> {
    const isPlain =
      !query.filter?.length &&
      !query.search?.text &&
      !query.sort?.length &&
      !query.anyOf?.length &&
      !query.limits;
    const hasCopy = this.#copies.has(table.name);
    if (isPlain && query.limit !== undefined && query.limit <= chunkSize && !(hasCopy && query.offset)) {
      return this.#window(database, table.name, query.offset ?? 0, query.limit);
    }
    const { set, others } = await this.#setsFor(database, table, query);
    return set.find(query, others);
  }

  async aggregate(database: Database, table: Table, query: StoreAggregate): Promise<StoreGroup[]> {
    const { set, others } = await this.#setsFor(database, table, query);
    return set.aggregate(query, others);
  }

  async #setsFor(
    database: Database,
    table: Table,
    query: StoreQuery | StoreAggregate,
  ): Promise<{ set: RowSet; others: Map<string, RowSet> }> {
    const { tablesRead } = await querying();
    const others = new Map<string, RowSet>();
    for (const name of tablesRead(table, query, this.#tables))
      others.set(name, await this.#copyOf(database, name));
    const target = this.#copies.has(table.name) ? undefined : referredBy(table, query);
    const set = await (target
      ? this.#referrers(database, table, target)
      : this.#copyOf(database, table.name));
    return { set, others };
  }

  /** Brings the copies up to date with a commit of this tab. */
  applied(changes: readonly Change[], { rows, states }: Written): void {
    for (const [name, { revision }] of states) {
      const copy = this.#copies.get(name);
      if (copy?.revision !== revision - 1) continue;
      const set = copy.set.then((current) => {
        for (const [index, { table, key }] of changes.entries()) {
          if (table === name) current.put(key, rows[index] && withoutLinks(rows[index]));
        }
        return current;
      });
      this.#keep(name, { revision, set });
    }
  }

  forget(): void {
    this.#copies.clear();
  }

  #keep(name: string, copy: Copy): Promise<RowSet> {
    this.#copies.set(name, copy);
    copy.set.catch(() => this.#copies.delete(name));
    return copy.set;
  }

  async #window(database: Database, table: string, offset: number, limit: number): Promise<Page> {
    const transaction = database.transaction(['rows', 'tables']);
    const store = transaction.objectStore('rows');
    const { count: total } = (await transaction.objectStore('tables').get(table)) ?? emptyTable;
    if (limit === 0 || offset >= total) return { rows: [], total };
    let range = tableRange(table);
    if (offset > 0) {
      // Skipping takes time, so it starts from the nearer end.
      const fromEnd = offset > total / 2;
      const skip = fromEnd ? total - 1 - offset : offset;
      const cursor = await store.openKeyCursor(range, fromEnd ? 'prev' : 'next');
      const first = skip > 0 ? await cursor!.advance(skip) : cursor;
      range = IDBKeyRange.bound(first!.key, range.upper);
    }
    return { rows: (await store.getAll(range, limit)).map(withoutLinks), total };
  }

  async #referrers(database: Database, table: Table, target: Address): Promise<RowSet> {
    const { RowSet } = await querying();
    const { store } = database.transaction('rows');
    const keys = (await store.index('links').getAllKeys(addressText(target))).filter(
      ([name]) => name === table.name,
    );
    if (keys.length > chunkSize) return this.#copyOf(database, table.name);
    const set = new RowSet(table);
    for (const row of await Promise.all(keys.map((key) => store.get(key))))
      set.put(row!.key, withoutLinks(row!));
    return set;
  }

  async #copyOf(database: Database, name: string): Promise<RowSet> {
    const { RowSet } = await querying();
    const transaction = database.transaction(['rows', 'tables']);
    const { revision } = (await transaction.objectStore('tables').get(name)) ?? emptyTable;
    const known = this.#copies.get(name);
    if (known && known.revision >= revision) return known.set;
    const read = async (): Promise<RowSet> => {
      const set = new RowSet(this.#tables.get(name)!);
      for (let last: Row | undefined; ;) {
        const rows = await transaction.objectStore('rows').getAll(tableRange(name, last?.key), chunkSize);
        for (const row of rows) set.put(row.key, withoutLinks(row));
        if (rows.length < chunkSize) return set;
        last = rows.at(-1);
      }
    };
    return this.#keep(name, { revision, set: read() });
  }
}
