/** A revision keeps a row's cells as they were, with all their digits and those that have no field, for an undo to write. */
import { isData, sameStored } from '../../../data/records/stored-values.ts';
import type { Data } from '../../../data/store.ts';
import type { Raw } from './dialects/dialect.ts';
import { fieldWith, type Mapping } from './mapping.ts';
import type { ColumnInfo } from './schema/description.ts';

/** What to add to a revision's `before`. Without the `names` of changed fields, the row has been deleted. */
export function cellsToKeep(
  mapping: Mapping,
  raws: ReadonlyMap<ColumnInfo, Raw>,
  names: readonly string[] | undefined,
): Data {
  function isKept(column: ColumnInfo): boolean {
    const field = fieldWith(mapping, column);
    if (!field) return names === undefined;
    return field.kind === 'value' && field.reading.as !== 'bytes' && (names?.includes(field.name) ?? true);
  }
  const kept = [...raws].filter(([column]) => isKept(column));
  return { $cells: Object.fromEntries(kept.map(([{ name }, raw]) => [name, raw])) };
}

/** The kept cells of each field that `data` puts back as it was `before` and, for a row that returns, of the other columns. */
export function cellsToRestore(
  mapping: Mapping,
  before: Data,
  data: Data,
  isReturning: boolean,
): Map<ColumnInfo, Raw> | undefined {
  const cells = before.$cells;
  if (!isData(cells)) return undefined;
  function isAsItWas(column: ColumnInfo): boolean {
    const field = fieldWith(mapping, column);
    if (!field) return isReturning && column.may.insert;
    return Object.hasOwn(data, field.name) && sameStored(data[field.name], before[field.name]);
  }
  const columns = mapping.table.columns.filter(
    (column) => Object.hasOwn(cells, column.name) && isAsItWas(column),
  );
  return new Map(columns.map((column) => [column, cells[column.name] as Raw]));
}
