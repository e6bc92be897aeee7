/** Questions about the records that have some value in a column. */
import { planAggregate } from '../../data/aggregate.ts';
import type { FilterTests, FilterValue, Query } from '../../data/query.ts';
import { labelMembers } from '../../model/elements/labels.ts';
import { type Key, keyText } from '../../model/values/record-key.ts';
import { cellText } from '../lists/cell-text.ts';
import type { ListColumn } from '../lists/list-columns.ts';
import type { ListPageModel } from '../lists/list-page-model.ts';
import type { ListRow } from '../lists/row-pager.ts';

/** A stored value as a text that no other has. That of no value is the only empty one. */
export const idOf = (value: unknown): string => (value === null || value === '' ? '' : keyText(value as Key));

export const testsOn = ({ filter = {} }: Query, path: string): FilterTests =>
  (filter as Record<string, FilterTests | undefined>)[path] ?? {};

export const withTests = (query: Query, path: string, tests: FilterTests): Query => ({
  ...query,
  filter: { ...query.filter, [path]: { ...testsOn(query, path), ...tests } },
});

/** Those of a query's records that have a value, or with null none. What the query asks of that path still holds. */
export function withValue(query: Query, path: string, value: FilterValue): Query {
  const { in: among, empty } = testsOn(query, path);
  if (idOf(value) === '') return withTests(query, path, empty === false ? { in: [] } : { empty: true });
  const isAllowed = among?.some((other) => idOf(other) === idOf(value)) ?? true;
  return withTests(query, path, { in: isAllowed ? [value] : [] });
}

/** How many of a query's records have each value, by its id. Undefined where the store cannot say. */
export async function countByValue(
  { screen, entity }: ListPageModel,
  { filter, search, words }: Query,
  path: string,
): Promise<Map<string, number> | undefined> {
  const { querySetup } = screen.newWorkspace().session;
  const plan = planAggregate(
    entity,
    { filter, search, words, by: [path], values: { count: 'count' } },
    querySetup,
  );
  const groups = await screen.runtime.store.aggregate?.(entity.name, plan.query);
  return groups && new Map(groups.map(({ by, values }) => [idOf(by[0]), Number(values[0])]));
}

/** The few of a list's columns that are loaded for a card or a node. */
export function briefColumns({ entity, state }: ListPageModel, by: ListColumn): ListColumn[] {
  const { columns } = state.getState();
  const said = new Set([...labelMembers(entity.shape).map(({ name }) => name), ...entity.table.key, by.path]);
  return columns.filter(({ bean, path }) => bean.role === 'property' && !said.has(path)).slice(0, 5);
}

/** Those that it shows. A column that only repeats a part of the label in some `sample` rows is left out. */
export function tellingColumns(columns: readonly ListColumn[], sample: readonly ListRow[]): ListColumn[] {
  const repeats = ({ path, bean }: ListColumn): boolean => {
    const filled = sample
      .map(({ cells, label }) => ({ label, text: cellText(bean, cells[path] ?? {}) }))
      .filter(({ text }) => text);
    return filled.length > 0 && filled.every(({ label, text }) => ` ${label} `.includes(` ${text} `));
  };
  return columns.filter((column) => !repeats(column)).slice(0, 3);
}
