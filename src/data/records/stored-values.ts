import { type Key, keyText } from '../../model/values/record-key.ts';
import type { Address, Column, Columns, Data, Stored, Table } from '../store.ts';

export const isList = (value: unknown): value is readonly Stored[] => Array.isArray(value);

export const isData = (value: unknown): value is Data =>
  typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;

/** A field of a record, never one that it inherits from `Object`. */
export const fieldOf = (data: Data, name: string): Stored | undefined =>
  Object.hasOwn(data, name) ? data[name] : undefined;

/** Deep equality, in which a missing field equals a null one. */
export function sameStored(a: Stored | undefined, b: Stored | undefined): boolean {
  if (Object.is(a ?? null, b ?? null)) return true;
  if (a instanceof Date) return b instanceof Date && Object.is(a.getTime(), b.getTime());
  if (a instanceof File) {
    return b instanceof File && a.name === b.name && a.size === b.size && a.lastModified === b.lastModified;
  }
  if (isList(a))
    return isList(b) && a.length === b.length && a.every((item, index) => sameStored(item, b[index]));
  return isData(a) && isData(b) && changedFields(a, b).length === 0;
}

export function changedFields(before: Data, after: Data): string[] {
  const changed = Object.keys(after).filter((name) => !sameStored(fieldOf(before, name), after[name]));
  return [
    ...changed,
    ...Object.keys(before).filter((name) => !Object.hasOwn(after, name) && before[name] !== null),
  ];
}

/** The named fields of a record. A missing one is null. */
export const pick = (data: Data, names: readonly string[]): Data =>
  Object.fromEntries(names.map((name) => [name, fieldOf(data, name) ?? null]));

export const addressText = ({ table, key }: Address): string => `${table}/${keyText(key)}`;

/** The record that a stored value refers to, if it is a reference. */
export function addressIn(value: Stored | undefined, column: Column | undefined): Address | undefined {
  if (isData(value))
    return typeof value.$entity === 'string' ? { table: value.$entity, key: value.$key as Key } : undefined;
  return column?.type === 'reference' && value !== null && value !== undefined
    ? { table: column.target, key: value as Key }
    : undefined;
}

export interface Link extends Address {
  /** The path of the reference, without list positions: `lines.track`. */
  path: string;
}

function collectLinks(
  value: Stored | undefined,
  column: Column | undefined,
  path: string,
  links: Link[],
): void {
  if (typeof value !== 'object' && column?.type !== 'reference') return;
  const address = addressIn(value, column);
  if (address) links.push({ table: address.table, key: address.key, path });
  else if (isList(value)) {
    for (const item of value)
      collectLinks(item, column?.type === 'list' ? column.item : undefined, path, links);
  } else if (isData(value))
    linksIn(value, column?.type === 'part' ? column.columns : undefined, `${path}.`, links);
}

/** Every reference in a record, at any depth. */
export function linksIn(data: Data, columns: Columns | undefined, prefix = '', links: Link[] = []): Link[] {
  for (const name in data) collectLinks(data[name], columns?.get(name), prefix + name, links);
  return links;
}

export const itemColumn = (column: Column): Column =>
  column.type === 'list' ? itemColumn(column.item) : column;

/** The columns along a path, which may lead through parts and lists. Undefined where it leads nowhere. */
export function columnsAlong(table: Table, path: readonly string[]): Column[] | undefined {
  const along: Column[] = [];
  let columns: Columns | undefined = table.columns;
  for (const name of path) {
    const column: Column | undefined = columns?.get(name);
    if (!column) return undefined;
    along.push(column);
    const item = itemColumn(column);
    columns = item.type === 'part' ? item.columns : undefined;
  }
  return along;
}

/** Keys in their natural order. Text goes by code unit, as IndexedDB has it. */
export function compareKeys(a: Key, b: Key): number {
  if (typeof a !== 'object' || typeof b !== 'object') return a < b ? -1 : a > b ? 1 : 0;
  for (const [index, part] of a.entries()) {
    const order = compareKeys(part, b[index]!);
    if (order !== 0) return order;
  }
  return 0;
}

export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

export function tableFinder<T>(tables: ReadonlyMap<string, T>): (name: string) => T {
  return (name) => {
    const table = tables.get(name);
    if (!table)
      throw new Error(`The store has no table ${name}. Is the app started, and the entity listed in it?`);
    return table;
  };
}
