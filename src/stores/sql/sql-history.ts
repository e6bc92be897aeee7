import { sql } from 'kysely';
import { contentsOf, fromJson, toJson } from '../../data/records/json.ts';
import { addressText } from '../../data/records/stored-values.ts';
import type { Address, Revision } from '../../data/store.ts';
import type { Database } from './database.ts';

const columns = ['note', 'record', 'revision'];

export async function writeHistory(database: Database, revisions: readonly Revision[]): Promise<void> {
  const files = await contentsOf(revisions);
  const rows = revisions.map((revision) => [
    revision.note.id,
    addressText(revision),
    JSON.stringify(toJson(revision, files)),
  ]);
  if (rows.length > 0 && rows.length <= 20)
    return database.present!.defer(database.inserting('bp_history', columns, rows));
  // What was deferred comes first, since the history is in the order of its rows.
  await database.present!.send();
  await database.insert('bp_history', columns, rows);
}

export async function readHistory(database: Database, of: Address | { note: string }): Promise<Revision[]> {
  await database.present?.send();
  const which = 'note' in of ? sql`note = ${of.note}` : sql`record = ${addressText(of)}`;
  const rows = await database.run<{ revision: string }>(
    sql`select cast(revision as text) as revision from bp_history where ${which} order by id desc`,
  );
  return rows.map(({ revision }) => fromJson(JSON.parse(revision)) as unknown as Revision);
}
