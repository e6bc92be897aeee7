import type { FilterTests, FilterValue, Query } from '../../data/query.ts';
import { itemType } from '../../model/facts/shape.ts';
import { clockBounds } from '../../model/values/clock.ts';
import { daysOf } from '../../model/values/relative-days.ts';
import { searchFor } from '../work/typed-search.ts';
import type { Filter, ListCriteria } from './list-criteria.ts';

const startOf = (bound: FilterValue): Date =>
  bound instanceof Date ? bound : new Date(`${String(bound)}T00:00`);

/** The last millisecond of the day, minute or second that a bound names. */
function endOf(bound: FilterValue): Date {
  if (!(bound instanceof Date)) return new Date(new Date(`${String(bound)}T24:00`).getTime() - 1);
  const length = [60_000, 1000, 1].find((unit) => bound.getTime() % unit === 0)!;
  return new Date(bound.getTime() + length - 1);
}

/** A filter as it stands today, in the user's time zone. */
function testsOf({ column, tests: { during, ...tests } }: Filter): FilterTests {
  const type = itemType(column.bean.member.type);
  if (type.kind === 'string' && type.clock) return { ...tests, ...clockBounds(tests, type.clock) };
  const isInstant = type.kind === 'instant';
  function exact<Tests extends FilterTests>(given: Tests): Tests {
    const { lt, lte, gt, gte } = given;
    return isInstant
      ? {
          ...given,
          lt: lt && startOf(lt),
          lte: lte && endOf(lte),
          gt: gt && endOf(gt),
          gte: gte && startOf(gte),
        }
      : given;
  }
  const own = exact(tests);
  if (!during) return own;
  const { gte, lte } = exact(daysOf(during)!);
  return {
    ...own,
    gte: !own.gte || (gte && gte > own.gte) ? gte : own.gte,
    lte: !own.lte || (lte && lte < own.lte) ? lte : own.lte,
  };
}

export const queryOf = ({ search, sort, filters }: ListCriteria, defaultSort: readonly string[]): Query => ({
  ...searchFor(search),
  sort: sort.length > 0 ? sort : defaultSort,
  filter: Object.fromEntries(filters.map((filter) => [filter.column.path, testsOf(filter)])),
});
