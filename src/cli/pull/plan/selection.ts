import { didYouMean } from '../../../model/text/words.ts';
import type { DatabaseInfo, TableInfo } from '../../../stores/sql/foreign/schema/description.ts';
import { tableCalled } from '../../../stores/sql/foreign/schema/naming.ts';

export interface Selection {
  /** By default all. */
  schemas?: readonly string[];
  /** By default all in those schemas. */
  tables?: readonly string[];
}

export const isReadable = ({ columns }: TableInfo): boolean => columns.some(({ may }) => may.read);

function inSchemas({ dialect, tables }: DatabaseInfo, schemas: readonly string[]): readonly TableInfo[] {
  if (schemas.length === 0) return tables;
  if (dialect === 'sqlite') throw new Error('SQLite has no schemas. Leave --schema out.');
  const known = new Set(tables.map(({ schema }) => schema!));
  const empty = schemas.find((schema) => !known.has(schema));
  if (empty !== undefined)
    throw new Error(`There are no tables in the schema "${empty}".${didYouMean(empty, known)}`);
  return tables.filter(({ schema }) => schemas.includes(schema!));
}

function named(info: DatabaseInfo, among: readonly TableInfo[], name: string): TableInfo {
  const [namesake, another] = among.filter((table) => table.name.toLowerCase() === name.toLowerCase());
  const found = tableCalled({ ...info, tables: among }, name) ?? (another ? undefined : namesake);
  if (found) return found;
  if (another)
    throw new Error(`Several tables are called "${name}". Write ${namesake!.id} or ${another.id}.`);
  const broken = info.unreadable.find(({ id }) => id === name);
  if (broken) throw new Error(`"${name}" cannot be read: ${broken.reason}.`);
  const ids = among.map(({ id }) => id);
  throw new Error(`There is no table "${name}".${didYouMean(name, ids)}`);
}

/** The tables that are asked for and can be read. Throws where there are none. */
export function select(
  info: DatabaseInfo,
  { schemas = [], tables = [] }: Selection,
  warn: (text: string) => void,
): TableInfo[] {
  const among = inSchemas(info, schemas);
  const asked = new Set(tables.length > 0 ? tables.map((name) => named(info, among, name)) : among);
  if (asked.size === 0) throw new Error('The database has no tables.');
  const wanted = info.tables.filter((table) => asked.has(table));
  if (!wanted.some(isReadable))
    throw new Error('The role may read none of the tables. Grant it SELECT on some.');
  const isAsked = (id: string): boolean =>
    schemas.length === 0 ||
    schemas.some(
      (schema) => id.startsWith(`${schema}.`) || (schema === info.defaultSchema && !id.includes('.')),
    );
  for (const { id, reason } of tables.length > 0 ? [] : info.unreadable)
    if (isAsked(id)) warn(`${id} is left out: ${reason}.`);
  for (const { id, columns } of wanted.filter((table) => !isReadable(table)))
    warn(`${id} is left out: ${columns.length > 0 ? 'the role may not read it' : 'it has no columns'}.`);
  return wanted.filter(isReadable);
}
