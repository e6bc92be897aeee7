/** The values of a record that its table takes for decimals. */
import { onceForEach } from '../../model/once-for-each.ts';
import { decimalText } from '../../model/values/decimal-text.ts';
import type { Column, Columns, Data, Stored } from '../store.ts';
import { isData, isList, itemColumn } from './stored-values.ts';

function pathsIn(columns: Columns, within: readonly Columns[]): string[] {
  if (within.includes(columns)) return [];
  return [...columns].flatMap(([name, column]) => {
    const item = itemColumn(column);
    if (item.type === 'decimal') return [name];
    return item.type === 'part'
      ? pathsIn(item.columns, [...within, columns]).map((path) => `${name}.${path}`)
      : [];
  });
}

export const decimalPaths = onceForEach((columns: Columns): readonly string[] => pathsIn(columns, []));

/** A record with each decimal in its stored form, also one that was stored as a number. `misfit` decides on what has none. */
export function withDecimals(
  data: Data,
  columns: Columns,
  misfit: (value: Stored, field: string) => Stored = (value) => value,
): Data {
  function convert(value: Stored, column: Column | undefined, field: string): Stored {
    if (value === null) return null;
    if (column?.type === 'decimal') return decimalText(value as string) ?? misfit(value, field);
    if (column?.type === 'list' && isList(value))
      return value.map((item) => convert(item, column.item, field));
    return column?.type === 'part' && isData(value) ? withDecimals(value, column.columns, misfit) : value;
  }
  if (decimalPaths(columns).length === 0) return data;
  return Object.fromEntries(
    Object.entries(data).map(([name, value]) => [name, convert(value, columns.get(name), name)]),
  );
}
