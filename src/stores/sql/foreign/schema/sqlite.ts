import { sql } from 'kysely';
import type { Database } from '../../database.ts';
import {
  type ColumnInfo,
  type DatabaseInfo,
  type ForeignKeyInfo,
  tableId,
  type TableInfo,
  type UniqueInfo,
} from './description.ts';
import { checksIn, folded, indexedIn } from './sqlite-checks.ts';
import { sqliteDefault, sqliteType } from './sqlite-columns.ts';

interface TableRow {
  name: string;
  type: 'table' | 'view' | 'virtual';
  statement: string;
}

interface ColumnRow {
  name: string;
  type: string;
  notnull: number;
  dflt_value: string | null;
  /** Its place in the primary key, from 1. */
  pk: number;
  /** 1 in a virtual table; 2 and 3 for generated columns. */
  hidden: number;
}

interface IndexRow {
  table: string;
  name: string;
  unique: number;
  origin: 'c' | 'u' | 'pk';
  partial: number;
  statement: string | null;
  /** A JSON list, in which null stands for an expression. */
  columns: string;
}

interface ForeignKeyRow {
  source: string;
  id: number;
  table: string;
  from: string;
  to: string | null;
  on_delete: string;
}

/** Without the tables in which a virtual table keeps its data. */
const tablesQuery = sql`
  select l.name, l.type, s.sql as statement
  from pragma_table_list l join sqlite_schema s on s.name = l.name and s.type in ('table', 'view')
  where l.schema = 'main' and l.type <> 'shadow' and l.name not like 'sqlite!_%' escape '!'`;

const indexesQuery = sql`
  select t.name as "table", i.name, i."unique", i.origin, i.partial, s.sql as statement,
    (select json_group_array(name order by seqno) from pragma_index_info(i.name)) as columns
  from sqlite_schema t join pragma_index_list(t.name) i
    left join sqlite_schema s on s.type = 'index' and s.name = i.name
  where t.type = 'table' order by i.name`;

const foreignKeysQuery = sql`
  select t.name as source, k.* from sqlite_schema t join pragma_foreign_key_list(t.name) k
  where t.type = 'table' order by k.id desc, k.seq`;

function tableFrom({ name, type, statement }: TableRow, rows: ColumnRow[], indexRows: IndexRow[]): TableInfo {
  const names = rows.map((row) => row.name);
  const isView = type === 'view';
  const indexes = indexRows.map((row) => ({ ...row, columns: JSON.parse(row.columns) as (string | null)[] }));
  const uniques = indexes.filter(({ unique, origin }) => unique && origin !== 'pk');
  const plain = uniques.filter(({ partial, columns }) => !partial && !columns.includes(null));
  const key = rows.filter(({ pk }) => pk > 0).sort((a, b) => a.pk - b.pk);
  const keyIndex = indexes.find(({ origin }) => origin === 'pk');
  // The one primary key that needs no index is the row id under another name.
  const rowId = type === 'table' && !keyIndex ? key[0] : undefined;
  const checks = type === 'table' ? checksIn(statement, names) : [];
  function columnFrom(row: ColumnRow): ColumnInfo {
    const declared = sqliteType(row.type);
    const labels = checks.find((check) => check.labels && check.columns[0] === row.name)?.labels;
    return {
      name: row.name,
      ...declared,
      isArray: false,
      isRequired: row.notnull > 0 || row.pk > 0,
      labels: declared.kind === 'text' || declared.kind === 'other' ? labels : undefined,
      default: sqliteDefault(row.dflt_value, declared.kind),
      generated: row.hidden > 1 ? 'computed' : row === rowId ? 'counter' : undefined,
      isIndexed: row === rowId || indexes.some(({ partial, columns }) => !partial && columns[0] === row.name),
      may: { read: true, insert: !isView, update: !isView },
    };
  }
  return {
    id: tableId(undefined, name),
    name,
    isView,
    isRouted: false,
    columns: rows.map(columnFrom),
    primaryKey: key[0] && { name: keyIndex?.name ?? `${name}_pkey`, columns: key.map((row) => row.name) },
    uniques: plain.map((index): UniqueInfo => ({ name: index.name, columns: index.columns as string[] })),
    foreignKeys: [],
    constraints: new Map([
      ...checks.map((check) => [check.name, check.columns] as const),
      ...uniques
        .filter((index) => !plain.includes(index))
        .map((index) => [index.name, indexedIn(index.statement ?? '', names)] as const),
    ]),
    mayDelete: !isView,
  };
}

const spelledAs = (table: TableInfo, name: string | null | undefined): string | undefined =>
  table.columns.find((column) => folded(column.name) === folded(name ?? ''))?.name;

/** SQLite accepts a foreign key that leads to no table or column. Such a one is left out. */
function foreignKeysOf(
  table: TableInfo,
  rows: ForeignKeyRow[],
  all: Map<string, TableInfo>,
): ForeignKeyInfo[] {
  return [...new Set(rows.map(({ id }) => id))].flatMap((id) => {
    const pairs = rows.filter((row) => row.id === id);
    const target = all.get(folded(pairs[0]!.table));
    if (!target) return [];
    const columns = pairs.flatMap(({ from }) => spelledAs(table, from) ?? []);
    const targetColumns =
      pairs[0]!.to === null
        ? target.primaryKey?.columns
        : pairs.flatMap(({ to }) => spelledAs(target, to) ?? []);
    if (targetColumns?.length !== columns.length) return [];
    const rule = pairs[0]!.on_delete.toLowerCase();
    const onDelete = (rule === 'no action' ? 'restrict' : rule) as ForeignKeyInfo['onDelete'];
    return {
      name: `${table.name}_${columns.join('_')}_fkey`,
      columns,
      target: target.id,
      targetColumns,
      onDelete,
    };
  });
}

/** Any integer column may hold 64 bits. Whether one does is judged by its index, or else by the table's first rows. */
async function withSizes(database: Database, table: TableInfo): Promise<TableInfo> {
  const integers = table.isView ? [] : table.columns.filter(({ kind }) => kind === 'integer').slice(0, 500);
  if (integers.length === 0) return table;
  const tests = integers.map(({ name, isIndexed }, index) => {
    const [column, all] = [sql.id(name), sql.id(table.name)];
    const rows = isIndexed ? all : sql`(select ${column} from ${all} limit 1000)`;
    const isLarge = sql`${column} between 9007199254740992 and 9223372036854775807 or ${column} < -9007199254740991`;
    return sql`exists (select 1 from ${rows} where ${isLarge}) as ${sql.id(`c${index}`)}`;
  });
  const [found] = await database.run(sql`select ${sql.join(tests)}`);
  const columns = table.columns.map((column) =>
    found![`c${integers.indexOf(column)}`] ? { ...column, isSeenLarge: true } : column,
  );
  return { ...table, columns };
}

export async function describeSqlite(database: Database): Promise<DatabaseInfo> {
  const tables = new Map<string, TableInfo>();
  const unreadable: { id: string; reason: string }[] = [];
  const indexes = await database.run<IndexRow>(indexesQuery);
  const foreignKeys = await database.run<ForeignKeyRow>(foreignKeysQuery);
  for (const row of await database.run<TableRow>(tablesQuery)) {
    let columns: ColumnRow[];
    try {
      columns = await database.run(sql`select * from pragma_table_xinfo(${row.name}) where hidden <> 1`);
      // A view that calls a missing function has columns all the same.
      if (row.type !== 'table') await database.run(sql`select * from ${sql.id(row.name)} limit 0`);
    } catch (error) {
      if ((error as { code?: string }).code !== 'SQLITE_ERROR') throw error;
      unreadable.push({ id: tableId(undefined, row.name), reason: (error as Error).message });
      continue;
    }
    const ownIndexes = indexes.filter(({ table }) => table === row.name);
    tables.set(folded(row.name), await withSizes(database, tableFrom(row, columns, ownIndexes)));
  }
  return {
    dialect: 'sqlite',
    tables: [...tables.values()].map((table) => {
      const rows = foreignKeys.filter(({ source }) => source === table.name);
      return { ...table, foreignKeys: foreignKeysOf(table, rows, tables) };
    }),
    unreadable,
  };
}
