import type {
  ColumnInfo,
  ForeignKeyInfo,
  TableInfo,
} from '../../../stores/sql/foreign/schema/description.ts';
import { columnCalled, fillsItself, isSecret } from './columns.ts';

type Keyed = { table: TableInfo; key: readonly string[] };

/** The columns that identify a row, or why there are none. A key is part of each address, so it cannot be a secret. */
export function keyOf(table: TableInfo): { columns: readonly string[]; lack?: string } {
  if (table.isView) return { columns: [] };
  const uniques = [...table.uniques].sort((a, b) => a.columns.length - b.columns.length);
  const keys = [table.primaryKey ?? [], uniques]
    .flat()
    .map(({ columns }) => columns.map((name) => columnCalled(table, name)))
    .filter((columns) => columns.every(({ isRequired }) => isRequired));
  const readable = keys.filter((columns) => columns.every(({ may }) => may.read));
  const usable = readable.find((columns) => !columns.some((column) => isSecret(table, column)));
  if (usable) return { columns: usable.map(({ name }) => name) };
  if (readable.length > 0) return { columns: [], lack: 'its key looks like a secret' };
  if (keys.length > 0) return { columns: [], lack: 'the role may not read its key' };
  return { columns: [], lack: 'it has no primary key, and no unique index on required columns' };
}

/** Whether a new record gets this part of its key from the database, or else from beanpath. */
export function isAssigned({ table, key }: Keyed, column: ColumnInfo): boolean {
  if (fillsItself(column)) return true;
  const refers = table.foreignKeys.some(({ columns }) => columns.includes(column.name));
  if (key.length > 1 || column.isArray || refers) return false;
  if (column.kind === 'text') return /^(uu)?id$/i.test(column.name) && (column.length ?? Infinity) >= 36;
  // A year or a postcode is typed in.
  return column.kind === 'uuid' || (column.kind === 'integer' && /id$|^id_|^pk$/i.test(column.name));
}

/** The foreign key that a column of the key can be written as: one to the whole key of its target, and in no circle. */
export function keyReference(
  owner: Keyed,
  column: string,
  all: ReadonlyMap<string, Keyed>,
): ForeignKeyInfo | undefined {
  const candidate = ({ table }: Keyed, name: string): ForeignKeyInfo | undefined =>
    table.foreignKeys.find(({ columns, target, targetColumns }) => {
      const key = all.get(target)?.key;
      const isWhole = columns.length === 1 && key?.length === 1 && key[0] === targetColumns[0];
      return isWhole && columns[0] === name && !columnCalled(table, name).generated;
    });
  const found = candidate(owner, column);
  const seen = new Set<string>();
  for (let step = found; step; step = candidate(all.get(step.target)!, step.targetColumns[0]!)) {
    if (step.target === owner.table.id) return undefined;
    if (seen.has(step.target)) break;
    seen.add(step.target);
  }
  return found;
}
