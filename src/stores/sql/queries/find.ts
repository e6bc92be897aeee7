import { sql } from 'kysely';
import type { KeyPage } from '../../../data/scan.ts';
import type { Page, Row, StoreQuery } from '../../../data/store.ts';
import type { Key } from '../../../model/values/record-key.ts';
import type { SqlRow } from '../database.ts';
import { slotsOf } from '../layout.ts';
import { criteriaTests, scopeOf } from './conditions.ts';
import { Joins } from './joins.ts';
import { orderOf, type Term } from './order.ts';
import type { Fragment, QueryTable } from './query-table.ts';
import { named, type Scope, type Source, where } from './scope.ts';

const ownAlias = 'r';

const orderBy = (terms: readonly Term[]): Fragment =>
  terms.length === 0
    ? sql``
    : sql`order by ${sql.join(terms.map(({ value, direction }) => sql`${value} ${direction}`))}`;

function selectOf(
  { table, alias }: Source,
  selection: Fragment,
  from: Fragment,
  order: readonly Term[],
  window: Fragment | undefined,
): Fragment {
  if (!window || !table.database.isPostgres || order.length === 0)
    return sql`select ${selection} ${from} ${orderBy(order)} ${window ?? sql``}`;
  // PostgreSQL would spell out the dates and numbers of every row before it sorts them, not just those of the page.
  const byName = order.map(({ direction }, index) => ({ value: sql.id(`bp_order_${index}`), direction }));
  const values = order.map(({ value }, index) => sql`${value} as ${byName[index]!.value}`);
  const page = sql`select ${table.allOf(alias)}, ${sql.join(values)} ${from} ${orderBy(byName)} ${window}`;
  return sql`select ${selection} from (${page}) ${sql.id(alias)} ${orderBy(byName)}`;
}

function statementsFor(
  table: QueryTable,
  query: StoreQuery,
  tableNamed: Scope['tableNamed'],
): { select: (selection: Fragment, window?: Fragment) => Fragment; matching: Fragment } {
  const scope = scopeOf(table, query, tableNamed);
  const source = { table, alias: ownAlias };
  const matching = where(criteriaTests(scope, source, query));
  const joins = new Joins(scope, named(source));
  const order = orderOf(joins, source, query);
  return {
    select: (selection, window) =>
      selectOf(source, selection, sql`${joins.clause} ${matching}`, order, window),
    matching: sql`from ${named(source)} ${matching}`,
  };
}

async function windowOf(
  table: QueryTable,
  query: StoreQuery,
  tableNamed: Scope['tableNamed'],
  selection: Fragment,
): Promise<[found: SqlRow[], count: Omit<Page, 'rows'>]> {
  const { select, matching } = statementsFor(table, query, tableNamed);
  const { offset = 0, limit = Number.MAX_SAFE_INTEGER } = query;
  const found =
    limit === 0 ? [] : await table.database.run(select(selection, sql`limit ${limit} offset ${offset}`));
  const isLastPage = found.length < limit && (found.length > 0 || offset === 0);
  if (isLastPage) return [found, { total: offset + found.length }];
  const estimate = query.mayEstimate ? await table.estimate?.(query, matching) : undefined;
  if (estimate !== undefined)
    return [found, { total: Math.max(estimate, offset + found.length), isEstimate: true }];
  const [counted] = await table.database.run(sql`select count(*) as total ${matching}`);
  return [found, { total: Number(counted!.total) }];
}

export async function find(
  table: QueryTable,
  query: StoreQuery,
  tableNamed: Scope['tableNamed'],
): Promise<Page> {
  const [found, count] = await windowOf(table, query, tableNamed, table.selectionOf(ownAlias));
  return { rows: found.map((row) => table.rowOf(row)), ...count };
}

export async function findKeys(
  table: QueryTable,
  query: StoreQuery,
  tableNamed: Scope['tableNamed'],
): Promise<KeyPage> {
  const { cells, layout } = table;
  const selection = sql.join(slotsOf(layout.key).map((slot) => cells.select(slot, ownAlias)));
  const [found, { total }] = await windowOf(table, { ...query, mayEstimate: false }, tableNamed, selection);
  return { keys: found.map((row) => cells.read(layout.key, row) as Key), total };
}

/** Every row that matches. It must run within a transaction. */
export async function* scan(
  table: QueryTable,
  query: StoreQuery,
  tableNamed: Scope['tableNamed'],
  batchSize: number,
): AsyncGenerator<Row[]> {
  for await (const batch of table.database.batchesOf(
    statementsFor(table, query, tableNamed).select(table.selectionOf(ownAlias)),
    batchSize,
  ))
    yield batch.map((row) => table.rowOf(row));
}
