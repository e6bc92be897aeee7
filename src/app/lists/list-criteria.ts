import type { FilterTests, FilterValue } from '../../data/query.ts';
import type { Store } from '../../data/store.ts';
import type { Bean } from '../../model/elements/bean.ts';
import { itemType, shapeIn, type ValueType } from '../../model/facts/shape.ts';
import { clockParts } from '../../model/values/clock.ts';
import { isBytes } from '../../model/values/custom-types.ts';
import { isDay } from '../../model/values/day.ts';
import { decimalText } from '../../model/values/decimal-text.ts';
import { jsonSchemaOf } from '../../model/values/free-json.ts';
import { type Key, keyText } from '../../model/values/record-key.ts';
import { daysOf, type RelativeDays } from '../../model/values/relative-days.ts';
import type { Runtime } from '../runtime/runtime.ts';
import { findColumn, type ListColumn } from './list-columns.ts';

/** Values are in their stored form: a reference is its key. The bound of an instant may be a day. */
export interface ListTests extends FilterTests {
  not?: readonly FilterValue[];
  during?: RelativeDays;
}

/** The tests on one column. */
export interface Filter {
  column: ListColumn;
  tests: ListTests;
}

/** What the user has asked of a list. It rides in the query part of the address: `?q=tea&sort=-price,name&price.gte=5`. */
export interface ListCriteria {
  search: string;
  /** Paths, with a minus in front for descending order. */
  sort: readonly string[];
  filters: readonly Filter[];
}

/** What an address asks for, and the list cannot do. */
export interface Ignored {
  kind: 'sort' | 'filter';
  text: string;
}

const truths = new Map([
  ['true', true],
  ['false', false],
]);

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
      return truths.get(text);
    case 'day':
      return isDay(text) ? text : undefined;
    case 'instant':
      if (isDay(text)) return text;
      return isDay(text.slice(0, 10)) && !Number.isNaN(Date.parse(text)) ? new Date(text) : undefined;
    default:
      return type.kind === 'string' && type.clock && !clockParts(text, type.clock) ? undefined : text;
  }
}

/** Of bytes and free JSON, a filter can ask only whether there are any. */
const isOpaque = (type: ValueType): boolean => isBytes(itemType(type)) || jsonSchemaOf(type) !== undefined;

/** Whether a store can put a column to a test. */
export function canTest({ bean, stored, via }: ListColumn, test: string, { basic }: Store): boolean {
  const { kind } = bean.type.item ?? bean.type;
  const isDate = kind === 'day' || kind === 'instant';
  if (stored && isOpaque(bean.member.type)) return test === 'empty' && !basic;
  if (!stored || ['part', 'file', 'unknown', 'list'].includes(kind)) return false;
  if (test === 'during' ? !isDate : test === 'contains' && (isDate || kind === 'boolean')) return false;
  const needed = test === 'during' ? ['gte', 'lte'] : [test];
  const isPlain = !via && !bean.parent!.parent && bean.type.kind !== 'list';
  return !basic || (isPlain && needed.every((each) => basic.tests.includes(each as 'in')));
}

/** Undefined where the text does not fit the test. */
function withTest(
  tests: ListTests,
  test: string,
  text: string,
  bean: Bean,
  runtime: Runtime,
): ListTests | undefined {
  if (test === 'contains') return { ...tests, contains: text };
  if (test === 'during') return daysOf(text) && { ...tests, during: text as RelativeDays };
  const value = test === 'empty' ? truths.get(text) : valueFrom(text, bean, runtime);
  if (value === undefined) return test === 'in' && text === '' ? { in: [], ...tests } : undefined;
  if (test !== 'in' && test !== 'not') return { ...tests, [test]: value };
  // A day is no one instant, but it can stand for its bounds.
  if (itemType(bean.member.type).kind === 'instant' && typeof value === 'string')
    return test === 'in' && !tests.gte ? { ...tests, gte: value, lte: value } : undefined;
  return { ...tests, [test]: [...(tests[test] ?? []), value] };
}

/** Whether a parameter is meant for the list, and not for the site around it. */
export const isCriterion = (name: string, columns: readonly ListColumn[]): boolean =>
  /^(q|sort|all)$|\./.test(name) || findColumn(columns, name) !== undefined;

export function criteriaOf(
  params: URLSearchParams,
  columns: readonly ListColumn[],
  runtime: Runtime,
): { criteria: ListCriteria; ignored: Ignored[] } {
  const ignored: Ignored[] = [];
  const sort: string[] = [];
  for (const written of params.getAll('sort').join().split(',').filter(Boolean)) {
    const path = written.replace(/^-/, '');
    if (findColumn(columns, path)?.sortable && !(runtime.store.basic && sort.length > 0)) sort.push(written);
    else ignored.push({ kind: 'sort', text: path });
  }
  const filters = new Map<ListColumn, ListTests>();
  for (const [name, text] of params) {
    if (/^(q|sort|all)$/.test(name) || !isCriterion(name, columns)) continue;
    const [, path = '', test = ''] = /^(.+)\.(in|not|contains|lte?|gte?|empty|during)$/.exec(name) ?? [];
    const column = findColumn(columns, path);
    const tests =
      column &&
      canTest(column, test, runtime.store) &&
      withTest(filters.get(column) ?? {}, test, text, column.bean, runtime);
    if (tests) filters.set(column, tests);
    else ignored.push({ kind: 'filter', text: `${name}=${text}` });
  }
  return {
    criteria: {
      search: params.get('q') ?? '',
      sort,
      filters: [...filters].map(([column, tests]) => ({ column, tests })),
    },
    ignored,
  };
}

export function paramsOf({ search, sort, filters }: ListCriteria): URLSearchParams {
  const params = new URLSearchParams(
    [
      ['q', search],
      ['sort', sort.join(',')],
    ].filter(([, value]) => value),
  );
  for (const { column, tests } of filters) {
    const isReference = shapeIn(column.bean.member.type) !== undefined;
    for (const [test, given] of Object.entries(tests) as [string, unknown][]) {
      const isList = test === 'in' || test === 'not';
      const textOf = (value: unknown): string =>
        value instanceof Date
          ? value.toISOString()
          : isReference && isList
            ? keyText(value as Key)
            : String(value);
      const texts = (isList ? (given as unknown[]) : [given]).map(textOf);
      for (const text of test === 'in' && texts.length === 0 ? [''] : texts)
        params.append(`${column.path}.${test}`, text);
    }
  }
  return params;
}
