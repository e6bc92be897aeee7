/** Adding to and removing from a list property. */
import type { Bean } from '../../model/elements/bean.ts';
import { itemsOf } from '../../model/values/live-values.ts';
import { sameValue } from '../../model/values/same-value.ts';

/** Items as the array or set that a property is declared to hold. */
export function listFor({ member: { type } }: Bean, items: readonly unknown[]): unknown {
  return type.kind === 'list' && type.set ? new Set(items) : [...items];
}

export const hasItem = (items: readonly unknown[], item: unknown): boolean =>
  items.includes(item) || items.some((other) => sameValue(other, item));

export const addItem = (table: Bean, row: unknown): unknown =>
  table.rules.addTo ? table.ask('addTo', row) : table.set(listFor(table, [...itemsOf(table.get()), row]));

export function removeItem(table: Bean, index: number): unknown {
  const rows = itemsOf(table.get());
  return table.rules.removeFrom
    ? table.ask('removeFrom', rows[index])
    : table.set(listFor(table, rows.toSpliced(index, 1)));
}
