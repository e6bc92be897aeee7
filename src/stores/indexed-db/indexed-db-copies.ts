import { addressIn, addressText, columnsAlong, itemColumn } from '../../data/records/stored-values.ts';
import type { Criteria, StoreAggregate } from '../../data/store-query.ts';
import type { Address, Change, Row, StoreQuery, Table } from '../../data/store.ts';
import { RowSet, tablesRead } from '../row-sets/row-set.ts';
import type { Written } from './indexed-db-commit.ts';
import { chunkSize, type Database, emptyTable, tableRange, withoutLinks } from './indexed-db-layout.ts';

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

/** Copies of tables in memory, which can be sorted and searched. Related records come from an index instead. */
export class TableCopies {
  readonly #tables: ReadonlyMap<string, Table>;
  readonly #copies = new Map<string, Copy>();

  constructor(tables: ReadonlyMap<string, Table>) {
    this.#tables = tables;
  }

  has(table: string): boolean {
    return this.#copies.has(table);
  }

  async setsFor(
    database: Database,
    table: Table,
    query: StoreQuery | StoreAggregate,
  ): Promise<{ set: RowSet; others: Map<string, RowSet> }> {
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

  #keep(name: string, copy: Copy): Promise<RowSet> {
    this.#copies.set(name, copy);
    copy.set.catch(() => this.#copies.delete(name));
    return copy.set;
  }

  async #referrers(database: Database, table: Table, target: Address): Promise<RowSet> {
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
