import type { Database } from '../../database.ts';
import type { DatabaseInfo } from './description.ts';
import { describePostgres } from './postgres.ts';
import { describeSqlite } from './sqlite.ts';

/** By code points, so that the order is the same on every machine. */
const byId = (a: { id: string }, b: { id: string }): number => (a.id < b.id ? -1 : Number(a.id > b.id));

/** Reads the tables of a database from its catalog. It reads none of their rows. */
export async function describeDatabase(database: Database): Promise<DatabaseInfo> {
  const info = await (database.isPostgres
    ? database.snapshot(() => describePostgres(database))
    : describeSqlite(database));
  return { ...info, tables: [...info.tables].sort(byId), unreadable: [...info.unreadable].sort(byId) };
}
