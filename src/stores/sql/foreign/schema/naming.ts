/** The conventions by which classes find their tables and columns. `pull` writes an option only where these fail. */
import { type ColumnInfo, type DatabaseInfo, tableId, type TableInfo } from './description.ts';

const loosely = (name: string): string => name.replace(/[\s_-]/g, '').toLowerCase();

function only<T>(found: readonly T[]): T | undefined {
  return found.length === 1 ? found[0] : undefined;
}

/** The table that `table` or `through` names. Case counts only where it tells two apart. */
export function tableCalled({ tables, defaultSchema }: DatabaseInfo, id: string): TableInfo | undefined {
  const idsOf = ({ id: own, schema, name }: TableInfo): string[] => [
    own,
    tableId(schema, name),
    ...(schema === defaultSchema ? [name] : []),
  ];
  return (
    tables.find((table) => table.id === id) ??
    only(tables.filter((table) => idsOf(table).some((each) => each.toLowerCase() === id.toLowerCase())))
  );
}

/**
 * The column of a field that names none: its namesake, or the one that differs only in case, spaces, hyphens and
 * underscores. A reference may leave out a final `id`.
 */
export function columnFor(table: TableInfo, field: string, isReference: boolean): ColumnInfo | undefined {
  const like = (name: string): ColumnInfo[] =>
    table.columns.filter((column) => loosely(column.name) === loosely(name));
  return (
    (isReference ? only(like(`${field}id`)) : undefined) ??
    table.columns.find(({ name }) => name === field) ??
    only(like(field))
  );
}
