/** The queries of custom-store.ts. */
import type { Address, Column, Condition, Key, Page, Row, StoreQuery, Table } from 'beanpath';

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value?.constructor === Object;

export const textOf = (value: unknown): string =>
  JSON.stringify(value ?? null, (_, each: unknown) => (typeof each === 'bigint' ? `${each}n` : each));

const isEmpty = (value: unknown): boolean => value === null || value === undefined || value === '';

const folded = (text: string): string =>
  text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase().replaceAll('ß', 'ss');

function compareKeys(a: Key, b: Key): number {
  if (typeof a !== 'object' || typeof b !== 'object') return Number(a > b) - Number(a < b);
  return a.map((part, index) => compareKeys(part, b[index]!)).find(Boolean) ?? 0;
}

function compare(a: unknown, b: unknown): number {
  if (isEmpty(a) || isEmpty(b)) return Number(isEmpty(b)) - Number(isEmpty(a));
  if (typeof a === 'string' && typeof b === 'string') return compareKeys(folded(a), folded(b));
  return Number(a! > b!) - Number(a! < b!);
}

/** A value, and what a user sees of it: of a reference, the label. */
interface Found {
  value: unknown;
  shown: unknown;
}

function contains({ shown }: Found, text: string): boolean {
  if (typeof shown === 'string') return folded(shown).includes(folded(text));
  return (typeof shown === 'number' || typeof shown === 'bigint') && String(shown) === text;
}

function holds(condition: Condition, found: Found[]): boolean {
  const present = found.filter(({ value }) => !isEmpty(value));
  if (condition.test === 'empty') return condition.value === (present.length === 0);
  if (condition.test === 'contains') return found.some((each) => contains(each, condition.value));
  if (condition.test === 'in')
    return found.some(({ value }) => condition.values.map(textOf).includes(textOf(value)));
  return present.some(({ value }) => {
    const order = compare(value, condition.value);
    if (order === 0) return condition.test.endsWith('e');
    return condition.test.startsWith(order < 0 ? 'lt' : 'gt');
  });
}

export function answer(
  { filter = [], search, sort = [], offset = 0, limit = Infinity }: StoreQuery,
  table: Table,
  rows: Row[],
  labelAt: (address: Address) => string | undefined,
): Page {
  function follow(value: unknown, column: Column | undefined, path: readonly string[]): Found[] {
    if (column?.type === 'list')
      return Array.isArray(value) ? value.flatMap((item) => follow(item, column.item, path)) : [];
    const [name, ...rest] = path;
    if (name !== undefined && column?.type === 'part')
      return follow(isRecord(value) ? value[name] : null, column.columns.get(name), rest);
    if (column?.type !== 'reference') return [{ value, shown: value }];
    return [{ value, shown: labelAt({ table: column.target, key: value as Key }) }];
  }
  function at({ label, data }: Row, path: readonly string[]): Found[] {
    if (path.length === 0) return [{ value: label, shown: label }];
    return follow(data, { type: 'part', columns: table.columns }, path);
  }
  function isFound(row: Row): boolean {
    if (!search?.text) return true;
    return [[], ...search.paths].some((path) => at(row, path).some((each) => contains(each, search.text)));
  }
  function order(a: Row, b: Row): number {
    for (const { path, descending } of sort) {
      const result = compare(at(a, path)[0]?.shown, at(b, path)[0]?.shown);
      if (result !== 0) return descending ? -result : result;
    }
    return compareKeys(a.key, b.key);
  }
  const matching = rows
    .filter((row) => isFound(row) && filter.every((condition) => holds(condition, at(row, condition.path))))
    .toSorted(order);
  return { rows: matching.slice(offset, offset + limit), total: matching.length };
}
