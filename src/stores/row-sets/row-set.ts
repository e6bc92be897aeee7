import { tableFinder } from '../../data/records/stored-values.ts';
import { inSlices, stride, type Work } from '../../data/slices.ts';
import type { StoreAggregate, StoreGroup } from '../../data/store-query.ts';
import type { Page, Row, StoreQuery, Table } from '../../data/store.ts';
import { type Key, keyText } from '../../model/values/record-key.ts';
import { LazySort } from './lazy-sort.ts';
import { RowGroups } from './row-groups.ts';
import { RowReader, type RowSource } from './row-reader.ts';
import { tablesRead } from './tables-read.ts';

export { tablesRead };

const slot = (key: Key): unknown => (typeof key === 'object' ? keyText(key) : key);

const keptResults = 3;

interface Result {
  sorted?: LazySort<Row>;
  /** Windows of one result are worked out in turn. */
  turn: Promise<unknown>;
}

function* matching(rows: Row[], test: ((row: Row) => boolean) | undefined): Work<Row[]> {
  if (!test) return rows;
  const found: Row[] = [];
  for (let index = 0; index < rows.length; index += stride) {
    found.push(...rows.slice(index, index + stride).filter(test));
    yield;
  }
  return found;
}

/** The rows of one table in memory, and queries over them. */
export class RowSet {
  readonly table: Table;
  readonly #rows = new Map<unknown, Row>();
  /** The latest results, so that scrolling does not filter and sort again. */
  readonly #results = new Map<string, Result>();
  #revision = 0;

  constructor(table: Table) {
    this.table = table;
  }

  get(key: Key): Row | undefined {
    return this.#rows.get(slot(key));
  }

  /** Adds, replaces or, for undefined, removes a row. */
  put(key: Key, row: Row | undefined): void {
    if (row) this.#rows.set(slot(key), row);
    else this.#rows.delete(slot(key));
    this.#revision++;
    if (this.#results.size > 0) this.#results.clear();
  }

  values(): IterableIterator<Row> {
    return this.#rows.values();
  }

  /** `others` holds at least the tables that the query reads. */
  find(query: StoreQuery, others: ReadonlyMap<string, RowSet>): Promise<Page> {
    const { offset = 0, limit = Infinity, ...criteria } = query;
    const revisions = [...others.keys()].map((name) => {
      const other = others.get(name);
      return other && other.#revision;
    });
    const id = JSON.stringify([criteria, revisions], (_, value: unknown) =>
      typeof value === 'bigint' ? { n: `${value}` } : value,
    );
    const result = this.#results.get(id) ?? { turn: Promise.resolve() };
    this.#results.delete(id);
    this.#results.set(id, result);
    if (this.#results.size > keptResults) this.#results.delete(this.#results.keys().next().value!);

    const page = result.turn.then(() =>
      inSlices(this.#window(result, query, others, offset, offset + limit)),
    );
    result.turn = page.catch(() => undefined);
    return page;
  }

  aggregate(query: StoreAggregate, others: ReadonlyMap<string, RowSet>): Promise<StoreGroup[]> {
    return inSlices(this.#groups(query, others));
  }

  #source(others: ReadonlyMap<string, RowSet>): RowSource {
    const setOf = (name: string): RowSet =>
      others.get(name) ?? (name === this.table.name ? this : tableFinder(others)(name));
    return {
      table: (name) => setOf(name).table,
      row: ({ table, key }) => others.get(table)?.get(key),
      rows: (name) => setOf(name).values(),
    };
  }

  *#groups(query: StoreAggregate, others: ReadonlyMap<string, RowSet>): Work<StoreGroup[]> {
    const reader = new RowReader(this.#source(others), query);
    const groups = new RowGroups(this.table, query, reader);
    const rows = yield* matching(Array.from(this.#rows.values()), reader.test(this.table, query));
    for (const [index, row] of rows.entries()) {
      groups.add(row);
      if (groups.size > query.limit) break;
      if (index % stride === stride - 1) yield;
    }
    return groups.groups;
  }

  *#window(
    result: Result,
    query: StoreQuery,
    others: ReadonlyMap<string, RowSet>,
    start: number,
    end: number,
  ): Work<Page> {
    if (!result.sorted) {
      const reader = new RowReader(this.#source(others), query);
      const rows = yield* matching(Array.from(this.#rows.values()), reader.test(this.table, query));
      result.sorted = new LazySort(rows, reader.order(this.table, query));
    }
    const total = result.sorted.length;
    return { rows: start < end ? yield* result.sorted.window(start, Math.min(end, total)) : [], total };
  }
}
