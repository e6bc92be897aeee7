import { sql } from 'kysely';
import type { Page, Row, StoreQuery } from '../../../data/store.ts';
import type { Fragment, SqlTable } from '../sql-table.ts';
import { criteriaTests, scopeOf } from './conditions.ts';
import { Joins } from './joins.ts';
import { orderOf } from './order.ts';
import { named, type Scope, where } from './scope.ts';

function statementsFor(
  table: SqlTable,
  query: StoreQuery,
  tableNamed: Scope['tableNamed'],
): Record<'select' | 'count', Fragment> {
  const scope = scopeOf(table, query, tableNamed);
  const source = { table, alias: 'r' };
  const matching = where(criteriaTests(scope, source, query));
  const joins = new Joins(scope, named(source));
  const order = orderOf(joins, source, query);
  return {
    select: sql`select ${table.selectionOf(source.alias)} ${joins.clause} ${matching} order by ${order}`,
    count: sql`select count(*) as total from ${named(source)} ${matching}`,
  };
}

export async function find(
  table: SqlTable,
  query: StoreQuery,
  tableNamed: Scope['tableNamed'],
): Promise<Page> {
  const { select, count } = statementsFor(table, query, tableNamed);
  const { offset = 0, limit = Number.MAX_SAFE_INTEGER } = query;
  const found = limit === 0 ? [] : await table.database.run(sql`${select} limit ${limit} offset ${offset}`);
  const rows = found.map((row) => table.rowOf(row));
  const isLastPage = rows.length < limit && (rows.length > 0 || offset === 0);
  if (isLastPage) return { rows, total: offset + rows.length };
  const [counted] = await table.database.run(count);
  return { rows, total: Number(counted!.total) };
}

/** Every row that matches. It must run within a transaction. */
export async function* scan(
  table: SqlTable,
  query: StoreQuery,
  tableNamed: Scope['tableNamed'],
  batchSize: number,
): AsyncGenerator<Row[]> {
  for await (const batch of table.database.batchesOf(
    statementsFor(table, query, tableNamed).select,
    batchSize,
  ))
    yield batch.map((row) => table.rowOf(row));
}
