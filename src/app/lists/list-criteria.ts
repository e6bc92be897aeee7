import type { EntityType } from '../../data/catalog.ts';
import type { FilterTests, FilterValue, Query } from '../../data/query.ts';
import { findBean, rootOf } from '../../model/elements/bean-tree.ts';
import type { Bean } from '../../model/elements/bean.ts';
import { itemType, shapeIn } from '../../model/facts/shape.ts';
import { isDay } from '../../model/values/day.ts';
import { decimalText } from '../../model/values/decimal-text.ts';
import { type Key, keyText } from '../../model/values/record-key.ts';
import { isStored } from '../cells/columns.ts';
import type { Runtime } from '../runtime/runtime.ts';
import type { ListColumn } from './list-columns.ts';

/** The tests on one property. */
export interface Filter {
  /** The element of the class. */
  bean: Bean;
  /** Values are in their stored form: a reference is its key. */
  tests: FilterTests;
}

/** What the user has asked of a list. It rides in the query part of the address: `?q=tea&sort=-price,name&price.gte=5`. */
export interface ListCriteria {
  search: string;
  /** Paths, with a minus in front for descending order. */
  sort: readonly string[];
  filters: readonly Filter[];
}

/** Reads a value of a property from an address. Undefined where it is none. */
function valueFrom(text: string, bean: Bean, { catalog }: Runtime): FilterValue | undefined {
  const type = itemType(bean.member.type);
  switch (type.kind === 'custom' ? (type.codec.storedAs ?? 'string') : type.kind) {
    case 'enum':
      return (bean.type.item ?? bean.type).options!.find(({ value }) => String(value) === text)?.value;
    case 'object':
      return catalog.parseKey(catalog.get(shapeIn(type)!.entity!.name), text);
    case 'number':
      return text.trim() !== '' && Number.isFinite(Number(text)) ? Number(text) : undefined;
    case 'decimal':
      return decimalText(text);
    case 'bigint':
      return /^-?\d+$/.test(text) ? BigInt(text) : undefined;
    case 'boolean':
      return text === 'true';
    case 'day':
      return isDay(text) ? text : undefined;
    case 'instant':
      return Number.isNaN(Date.parse(text)) ? undefined : new Date(text);
    default:
      return text;
  }
}

export function isFilterable(bean: Bean): boolean {
  const { kind } = bean.type.item ?? bean.type;
  return (
    isStored(bean) &&
    bean.visible &&
    bean.member.options.widget !== 'password' &&
    !['part', 'file', 'unknown', 'list'].includes(kind)
  );
}

function filtersOf(params: URLSearchParams, entity: EntityType, runtime: Runtime): Filter[] {
  const root = rootOf(entity.shape, undefined, runtime.language);
  const filters = new Map<Bean, FilterTests>();
  for (const [name, text] of params) {
    const [, path, test] = /^(.+)\.(in|contains|lte|gte|empty)$/.exec(name) ?? [];
    const bean = path === undefined ? undefined : findBean(root, path);
    if (!bean || !isFilterable(bean)) continue;
    const value =
      test === 'contains' ? text : test === 'empty' ? text === 'true' : valueFrom(text, bean, runtime);
    const tests = filters.get(bean);
    if (value !== undefined)
      filters.set(bean, { ...tests, [test!]: test === 'in' ? [...(tests?.in ?? []), value] : value });
  }
  return [...filters].map(([bean, tests]) => ({ bean, tests }));
}

/** Parts of an address that make no sense for this list are left out. */
export function criteriaOf(
  params: URLSearchParams,
  entity: EntityType,
  columns: readonly ListColumn[],
  runtime: Runtime,
): ListCriteria {
  const isSortable = (written: string): boolean =>
    columns.some(({ path, sortable }) => sortable && path === written.replace(/^-/, ''));
  return {
    search: params.get('q') ?? '',
    sort: (params.get('sort') ?? '').split(',').filter(isSortable),
    filters: filtersOf(params, entity, runtime),
  };
}

export function paramsOf({ search, sort, filters }: ListCriteria): URLSearchParams {
  const params = new URLSearchParams(
    [
      ['q', search],
      ['sort', sort.join(',')],
    ].filter(([, value]) => value),
  );
  for (const { bean, tests } of filters) {
    const isReference = shapeIn(bean.member.type) !== undefined;
    for (const [test, given] of Object.entries(tests) as [string, unknown][]) {
      for (const value of test === 'in' ? (given as unknown[]) : [given])
        params.append(
          `${bean.path}.${test}`,
          value instanceof Date
            ? value.toISOString()
            : isReference && test === 'in'
              ? keyText(value as Key)
              : String(value),
        );
    }
  }
  return params;
}

export const queryOf = ({ search, sort, filters }: ListCriteria): Query => ({
  search,
  sort,
  filter: Object.fromEntries(filters.map(({ bean, tests }) => [bean.path, tests])),
});
