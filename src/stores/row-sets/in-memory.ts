/** Answers, for a store that lacks `aggregate`, what such a store is not asked. */
import { columnsAlong, itemColumn, tableFinder } from '../../data/records/stored-values.ts';
import type {
  Condition,
  Criteria,
  Operand,
  StoreAggregate,
  StoreGroup,
  StoreQuery,
} from '../../data/store-query.ts';
import type { Column, Columns, Page, Store, Table } from '../../data/store.ts';
import { Refusal } from '../../model/text/language.ts';
import { RowSet } from './row-set.ts';
import { tablesRead } from './tables-read.ts';

/** The most rows of one table that are read for one question. */
const rowLimit = 100_000;

type Tables = ReadonlyMap<string, Table>;

function isOwn(store: Store, table: Table, { path, rollup }: Operand, needsValue: boolean): boolean {
  const column = path.length === 0 ? { type: 'string' } : columnsAlong(table, path)?.map(itemColumn).at(-1);
  return (
    !rollup && column !== undefined && (column.type !== 'decimal' || !needsValue || store.basic !== undefined)
  );
}

const understands = (store: Store, table: Table, condition: Condition): boolean =>
  !condition.not && isOwn(store, table, condition, !['in', 'empty'].includes(condition.test));

/** The search that some alternatives come to, if they all look for one text, in the label too. */
function asSearch(store: Store, table: Table, conditions: readonly Condition[]): StoreQuery['search'] {
  const label = conditions.find(({ path }) => path.length === 0);
  const text = label?.test === 'contains' ? label.value : undefined;
  const isSame = (each: Condition): boolean =>
    each.test === 'contains' && each.value === text && understands(store, table, each);
  if (!text || !conditions.every(isSame)) return undefined;
  return { text, paths: conditions.map(({ path }) => path).filter((path) => path.length > 0) };
}

/** The share of a question that the store can answer, and the rest. */
function split(
  store: Store,
  table: Table,
  { filter = [], search, anyOf = [], limits, locale }: Criteria,
): { own: Criteria; rest: Criteria } {
  const ownFilter = filter.filter((condition) => understands(store, table, condition));
  const searched = search?.text ? undefined : anyOf.find((conditions) => asSearch(store, table, conditions));
  const isOwnSearch =
    !limits && (search?.paths.every((path) => isOwn(store, table, { path }, false)) ?? true);
  const ownSearch = searched ? asSearch(store, table, searched) : search;
  return {
    own: { filter: ownFilter, search: isOwnSearch ? ownSearch : undefined, locale },
    rest: {
      filter: filter.filter((condition) => !ownFilter.includes(condition)),
      search: isOwnSearch ? undefined : search,
      anyOf: anyOf.filter((conditions) => !isOwnSearch || conditions !== searched),
      limits,
      locale,
    },
  };
}

async function load(store: Store, table: Table, criteria: Criteria = {}): Promise<RowSet> {
  const refusal = new Refusal('This store cannot answer that for more than {limit} records of {entity}.', {
    limit: rowLimit,
    entity: table.name,
  });
  if ((await store.find(table.name, { ...criteria, limit: 0 })).total > rowLimit) throw refusal;
  const set = new RowSet(table);
  for (const row of (await store.find(table.name, { ...criteria, limit: rowLimit })).rows)
    set.put(row.key, row);
  return set;
}

async function loadOthers(
  store: Store,
  tables: Tables,
  table: Table,
  question: StoreQuery | StoreAggregate,
): Promise<Map<string, RowSet>> {
  const others = new Map<string, RowSet>();
  for (const name of tablesRead(table, question, tables))
    others.set(name, await load(store, tables.get(name)!));
  return others;
}

export async function find(
  store: Store,
  tables: Tables,
  name: string,
  query: StoreQuery,
  signal?: AbortSignal,
): Promise<Page> {
  const table = tableFinder(tables)(name);
  const { sort = [], offset, limit, mayEstimate } = query;
  const { own, rest } = split(store, table, query);
  const isAllOwn =
    !rest.filter!.length &&
    !rest.search &&
    !rest.anyOf!.length &&
    !rest.limits &&
    sort.every((operand) => isOwn(store, table, operand, true));
  if (isAllOwn) return store.find(name, { ...own, sort, offset, limit, mayEstimate }, signal);
  const remaining = { ...rest, sort, offset, limit };
  return (await load(store, table, own)).find(remaining, await loadOthers(store, tables, table, remaining));
}

export async function aggregate(
  store: Store,
  tables: Tables,
  name: string,
  query: StoreAggregate,
): Promise<StoreGroup[]> {
  const table = tableFinder(tables)(name);
  const { own, rest } = split(store, table, query);
  const remaining = { ...query, ...rest };
  return (await load(store, table, own)).aggregate(
    remaining,
    await loadOthers(store, tables, table, remaining),
  );
}

/** A store that lacks `aggregate` holds a decimal as the text that it is. */
export function asText(columns: Columns, known = new Map<Columns, Columns>()): Columns {
  if (known.has(columns)) return known.get(columns)!;
  const copy = new Map<string, Column>();
  known.set(columns, copy);
  function convert(column: Column): Column {
    if (column.type === 'list') return { ...column, item: convert(column.item) };
    if (column.type === 'part') return { ...column, columns: asText(column.columns, known) };
    return column.type === 'decimal' ? { type: 'string' } : column;
  }
  for (const [name, column] of columns) copy.set(name, convert(column));
  return copy;
}
