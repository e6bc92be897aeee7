import type { FilterTests, Query } from '../../data/query.ts';
import { filterOf } from '../lists/filter-of.ts';
import type { ListColumn } from '../lists/list-columns.ts';

/** A query with other tests on one column. */
export const withTests = (query: Query, { path }: ListColumn, tests: FilterTests): Query => ({
  ...query,
  filter: { ...query.filter, [path]: tests },
});

/** Those records of a query that fall on some days, in the user's zone. Both ends count, and either may be open. */
export function onDays(query: Query, column: ListColumn, first?: string, last?: string): Query {
  const own = (query.filter as Record<string, FilterTests | undefined> | undefined)?.[column.path] ?? {};
  const { gte, lte } = filterOf(column, { gte: first, lte: last }).today();
  return withTests(query, column, {
    ...own,
    empty: own.empty ?? (gte ? undefined : false),
    gte: !own.gte || (gte && gte > own.gte) ? gte : own.gte,
    lte: !own.lte || (lte && lte < own.lte) ? lte : own.lte,
  });
}
