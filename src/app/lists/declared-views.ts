import type { EntityType } from '../../data/catalog.ts';
import type { FilterValue } from '../../data/query.ts';
import { Encoder } from '../../data/records/encode.ts';
import { isData } from '../../data/records/stored-values.ts';
import { arrangementKinds } from '../../model/elements/arrangements.ts';
import { Entity, type ViewOptions } from '../../model/facts/decorators.ts';
import { argumentsOf } from '../../model/facts/marks.ts';
import { itemType } from '../../model/facts/shape.ts';
import { storedKeys } from '../../model/values/record-key.ts';
import { CurrentUser } from '../runtime/current-user.ts';
import type { Runtime } from '../runtime/runtime.ts';
import type { Screen } from '../screen/screen.ts';
import { filterOf } from './filter-of.ts';
import { findColumn, type ListColumn } from './list-columns.ts';
import { type Filter, type ListStart, type NamedView, paramsOf } from './list-criteria.ts';
import { criteriaOf, isCriterion } from './read-criteria.ts';

/** A filter as it is written in code. */
function filterFromCode(column: ListColumn, given: unknown): Filter {
  const encoder = new Encoder((record) => storedKeys.get(record)!);
  const stored = (value: unknown): FilterValue =>
    encoder.value(value, itemType(column.bean.member.type), column.path);
  const {
    in: among,
    not,
    ...others
  } = (isData(given) ? given : stored(given) === null ? { empty: true } : { in: [given] }) as Record<
    string,
    unknown
  >;
  const excluded = not === undefined ? [] : [not].flat().map(stored);
  const tests = {
    in: (among as unknown[] | undefined)?.map(stored),
    not: excluded.filter((value) => value !== null),
    empty: excluded.includes(null) ? false : undefined,
    ...Object.fromEntries(Object.entries(others).map(([test, value]) => [test, stored(value) ?? undefined])),
  };
  return filterOf(
    column,
    Object.fromEntries(Object.entries(tests).filter(([, value]) => value !== undefined)),
  );
}

/** The views of an entity for this user. One whose filter needs what they may not see is left out. */
function declaredViews(entity: EntityType, columns: readonly ListColumn[], runtime: Runtime): NamedView[] {
  const { views = {} } = argumentsOf(entity.shape.marks, Entity)?.[0] ?? {};
  const declared: Record<string, ViewOptions | undefined> =
    typeof views === 'function' ? views(runtime.injector.root.services().get(CurrentUser)) : views;
  return Object.entries(declared).flatMap(([name, view]) => {
    const filters = Object.entries(view?.filter ?? {}).map(([path, given]) => {
      const column = findColumn(columns, path);
      return column && filterFromCode(column, given);
    });
    if (!view || filters.includes(undefined)) return [];
    const params = paramsOf({ search: '', sort: [view.sort ?? []].flat(), filters: filters as Filter[] });
    for (const kind of arrangementKinds) if (view[kind] !== undefined) params.set(kind, view[kind]);
    const { criteria, ignored } = criteriaOf(params, columns, runtime);
    return ignored.some(({ kind }) => kind === 'filter')
      ? []
      : [{ name, params: String(paramsOf(criteria)) }];
  });
}

/** A list opens with the criteria of its address or, where that has none, with its first view. */
export function listStart(
  { runtime, state }: Screen,
  entity: EntityType,
  columns: readonly ListColumn[],
): ListStart {
  const declared = declaredViews(entity, columns, runtime);
  const { params } = state.getState().route;
  const hasOwn = [...params.keys()].some((name) => isCriterion(name, columns));
  return {
    ...criteriaOf(hasOwn ? params : new URLSearchParams(declared[0]?.params), columns, runtime),
    declared,
  };
}
