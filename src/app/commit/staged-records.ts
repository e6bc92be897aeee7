import type { EntityType } from '../../data/catalog.ts';
import { rowData } from '../../data/session/row-data.ts';
import type { Found, Overlay, Session } from '../../data/session/session.ts';
import { inSlices } from '../../data/slices.ts';
import type { StoreAggregate, StoreGroup } from '../../data/store-query.ts';
import type { Condition, Row, Stored, StoreQuery, Table } from '../../data/store.ts';
import type { Key } from '../../model/values/record-key.ts';
import { LazySort } from '../../stores/row-sets/lazy-sort.ts';
import { RowGroups } from '../../stores/row-sets/row-groups.ts';
import { RowReader } from '../../stores/row-sets/row-reader.ts';
import { loadedRows } from './loaded-rows.ts';

interface Staged {
  record: object;
  /** As the store has it. Undefined for a new record. */
  stored: Row | undefined;
  /** As it will be. Undefined for a deleted one. */
  row: Row | undefined;
}

const isPlainValue = (value: Stored | undefined): boolean =>
  typeof value === 'string' || typeof value === 'number';

/** The alternatives that leave some records out of a question. */
function otherThan({ key: names }: Table, keys: readonly Key[]): Condition[][] {
  const differs = (name: string, values: readonly Key[]): Condition => ({
    path: [name],
    not: true,
    test: 'in',
    values,
  });
  if (names.length === 1) return keys.length > 0 ? [[differs(names[0]!, keys)]] : [];
  return keys.map((key) => names.map((name, index) => differs(name, [(key as Key[])[index]!])));
}

/** The staged records of one entity. Each row of a long import may look for its own value, so there are indexes. */
class StagedTable {
  readonly entries = new Map<object, Staged>();
  readonly #indexes = new Map<string, Map<Stored | undefined, Set<object>>>();

  add(entry: Staged): void {
    this.entries.set(entry.record, entry);
    for (const name of this.#indexes.keys()) this.#index(name, entry);
  }

  /** The entries that may match a filter, as they were or as they will be. */
  candidates(table: Table, filter: readonly Condition[] = []): Iterable<Staged> {
    for (const condition of filter) {
      const name = condition.path.join('.');
      const type = table.columns.get(name)?.type ?? 'any';
      if (
        condition.test !== 'in' ||
        condition.not ||
        type === 'list' ||
        type === 'any' ||
        !condition.values.every(isPlainValue)
      )
        continue;
      if (!this.#indexes.has(name)) {
        this.#indexes.set(name, new Map());
        for (const entry of this.entries.values()) this.#index(name, entry);
      }
      const records = new Set(
        condition.values.flatMap((value) => [...(this.#indexes.get(name)!.get(value) ?? [])]),
      );
      return [...records].flatMap((record) => this.entries.get(record) ?? []);
    }
    return this.entries.values();
  }

  #index(name: string, { record, stored, row }: Staged): void {
    const index = this.#indexes.get(name)!;
    for (const value of [stored?.data[name], row?.data[name]])
      if (isPlainValue(value)) index.set(value, (index.get(value) ?? new Set<object>()).add(record));
  }
}

/** The records that a commit will write, which the queries of hooks and rules see as if they were stored. */
export class StagedRecords implements Overlay {
  /** The record whose own code is asking. It finds itself as it is stored, as it would in a form. */
  asker: object | undefined;
  readonly #session: Session;
  readonly #tables = new Map<EntityType, StagedTable>();
  /** Most commits meet no query, so records are read only when one comes. */
  readonly #unread = new Set<object>();

  constructor(session: Session) {
    this.#session = session;
  }

  stage(record: object): void {
    this.#unread.add(record);
  }

  unstage(record: object): void {
    this.#unread.delete(record);
    this.#tables.get(this.#session.catalog.of(record))?.entries.delete(record);
  }

  async find(
    entity: EntityType,
    query: StoreQuery,
    inStore: (query: StoreQuery) => Promise<Found>,
  ): Promise<Found> {
    const table = this.#tableOf(entity);
    const operands = [...(query.filter ?? []), ...(query.sort ?? [])];
    if (!table || operands.some(({ rollup }) => rollup)) return inStore(query);
    const { offset = 0, limit } = query;
    const reader = new RowReader(loadedRows(this.#session), query);
    const test = reader.test(entity.table, query) ?? (() => true);
    const isStaged = (record: object): boolean => record !== this.asker && table.entries.has(record);
    const records = new Map<Row, object>();
    let replaced = 0;
    for (const { record, stored, row } of table.candidates(entity.table, query.filter)) {
      if (!isStaged(record)) continue;
      if (stored && test(stored)) replaced++;
      if (row && test(row)) records.set(row, record);
    }
    const end = limit === undefined ? undefined : offset + limit;
    const found = await inStore({ ...query, offset: 0, limit: end && end + replaced });
    const total = found.total - replaced + records.size;
    for (const record of found.objects) if (!isStaged(record)) records.set(this.#storedRow(record)!, record);
    const sorted = new LazySort([...records.keys()], reader.order(entity.table, query));
    const rows = await inSlices(sorted.window(offset, Math.min(end ?? Infinity, records.size)));
    return { objects: rows.map((row) => records.get(row)!), total };
  }

  async aggregate(
    entity: EntityType,
    query: StoreAggregate,
    inStore: (query: StoreAggregate) => Promise<readonly StoreGroup[]>,
  ): Promise<readonly StoreGroup[]> {
    const table = this.#tableOf(entity);
    if (!table || query.filter?.some(({ rollup }) => rollup)) return inStore(query);
    const reader = new RowReader(loadedRows(this.#session), query);
    const test = reader.test(entity.table, query) ?? (() => true);
    const groups = new RowGroups(entity.table, query, reader);
    const replaced: Key[] = [];
    for (const { record, stored, row } of table.candidates(entity.table, query.filter)) {
      if (record === this.asker) continue;
      if (stored && test(stored)) replaced.push(stored.key);
      if (row && test(row)) groups.add(row);
    }
    const anyOf = [...(query.anyOf ?? []), ...otherThan(entity.table, replaced)];
    for (const group of await inStore({ ...query, anyOf })) groups.merge(group);
    return groups.groups;
  }

  #storedRow(record: object): Row | undefined {
    const origin = this.#session.originOf(record);
    if (!origin) return undefined;
    const { computed } = this.#session.catalog.of(record);
    const data = computed.length > 0 ? rowData(this.#session, this.#session.asStored(record)!) : origin.data;
    return { ...origin, data: { id: origin.key, ...data } };
  }

  #tableOf(entity: EntityType): StagedTable | undefined {
    const session = this.#session;
    for (const record of this.#unread) {
      const own = session.catalog.of(record);
      const key = session.keys.orStandIn(record);
      const row = session.isRemoved(record)
        ? undefined
        : {
            key,
            version: 0,
            label: session.labelOf(record, key),
            data: { id: key, ...rowData(session, record) },
          };
      if (!this.#tables.has(own)) this.#tables.set(own, new StagedTable());
      this.#tables.get(own)!.add({ record, stored: this.#storedRow(record), row });
    }
    this.#unread.clear();
    return this.#tables.get(entity);
  }
}
