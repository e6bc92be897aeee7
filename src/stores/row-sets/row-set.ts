import { inSlices, stride, type Work } from '../../data/slices.ts';
import type { Page, Row, StoreQuery, Table } from '../../data/store.ts';
import { type Key, keyText } from '../../model/values/record-key.ts';
import { LazySort } from './lazy-sort.ts';
import { labelTables, rowOrder, rowTest } from './row-tests.ts';

export { labelTables };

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

  /** `others` holds the tables that references point into, for their labels. */
  find(query: StoreQuery, others: ReadonlyMap<string, RowSet>): Promise<Page> {
    const { offset = 0, limit = Infinity, ...criteria } = query;
    const labelRevisions = [...labelTables(this.table, query, others.keys())].map((name) => {
      const other = others.get(name);
      return other && other.#revision;
    });
    const id = JSON.stringify([criteria, labelRevisions], (_, value: unknown) =>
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

  *#window(
    result: Result,
    query: StoreQuery,
    others: ReadonlyMap<string, RowSet>,
    start: number,
    end: number,
  ): Work<Page> {
    if (!result.sorted) {
      const labelAt = ({ table, key }: { table: string; key: Key }) => others.get(table)?.get(key)?.label;
      const rows = yield* matching(Array.from(this.#rows.values()), rowTest(this.table, query, labelAt));
      result.sorted = new LazySort(rows, rowOrder(this.table, query, labelAt));
    }
    const total = result.sorted.length;
    return { rows: start < end ? yield* result.sorted.window(start, Math.min(end, total)) : [], total };
  }
}
