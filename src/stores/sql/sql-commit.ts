import { sql } from 'kysely';
import type { Move } from '../../data/records/claims.ts';
import { addressText, groupBy, tableFinder } from '../../data/records/stored-values.ts';
import { newerData } from '../../data/records/upgrade.ts';
import {
  type Address,
  type Change,
  type Commit,
  ConflictError,
  InUseError,
  type Revision,
  type Row,
} from '../../data/store.ts';
import { Refusal } from '../../model/text/language.ts';
import { type Key, keyText } from '../../model/values/record-key.ts';
import { highestKey, nextRow, referredTo, revisionOf } from '../commit-rules.ts';
import type { Database } from './database.ts';
import { ownerForm, sideTable } from './layout.ts';
import { beginCommit } from './other-processes.ts';
import { columnList } from './queries/query-table.ts';
import { writeHistory } from './sql-history.ts';
import { inChunks, type SqlTable } from './sql-table.ts';
import { lostRace, makeWayFor } from './unique-commit.ts';

type Tables = ReadonlyMap<string, SqlTable>;

async function writeTable(
  table: SqlTable,
  changes: readonly Change[],
  commit: Commit,
  revisions: Map<Change, Revision>,
): Promise<Key[]> {
  const stored = new Map(
    (
      await table.get(
        changes.map(({ key }) => key),
        'no key update',
      )
    ).map((row) => [keyText(row.key), row]),
  );
  const [inserted, deleted] = [[] as Row[], [] as Key[]];
  const [updated, moves] = [new Map<Row, string[]>(), [] as Move[]];
  for (const [id, own] of groupBy(changes, ({ key }) => keyText(key))) {
    const before = stored.get(id);
    let after = before;
    for (const change of own) {
      const next = nextRow(after, change);
      const revision = revisionOf(after, change, commit);
      if (revision) revisions.set(change, revision);
      after = next;
    }
    const isReplaced = own.some(({ type }) => type === 'insert');
    const names = (): string[] =>
      isReplaced
        ? Object.keys(table.layout.fields)
        : [...new Set(own.flatMap((change) => ('data' in change ? Object.keys(change.data ?? {}) : [])))];
    moves.push({ key: own[0]!.key, before: before?.data, after: after?.data });
    if (before && after) updated.set(after, names());
    else if (after) inserted.push(after);
    else if (before) deleted.push(before.key);
  }
  await makeWayFor(table, moves);
  if (deleted.length > 0) await table.delete(deleted);
  for (const [row, names] of updated)
    await table.update(row, names).catch((error: unknown) => {
      throw lostRace(table, moves, error) ?? error;
    });
  if (inserted.length === 0) return deleted;
  await table.insert(inserted).catch((error: { code?: string }) => {
    // Another process was quicker.
    throw error.code === '23505'
      ? (lostRace(table, moves, error) ??
          new ConflictError('exists', { table: table.layout.name, key: inserted[0]!.key }))
      : error;
  });
  const highest = changes.reduce(highestKey, 0);
  await table.database.run(
    sql`update bp_tables set highest_key = ${highest} where name = ${table.layout.name} and highest_key < ${highest}`,
  );
  return deleted;
}

/** How many records of each table refer to any of some records. */
async function referrersOf(
  target: string,
  keys: readonly Key[],
  tables: Tables,
): Promise<Record<string, number>> {
  const counts: Record<string, number> = {};
  for (const [name, table] of tables) {
    const { layout } = table;
    const tests = Object.values(layout.fields).flatMap((field) =>
      field.target === target ? [table.isIn(field.form, keys)] : [],
    );
    if (Object.hasOwn(layout.targets, target))
      tests.push(
        sql`(${columnList(layout.key)}) in (select ${columnList(ownerForm(layout))} from ${sql.id(sideTable(layout))} where ${table.isIn(layout.targets[target]!, keys)})`,
      );
    const [found] =
      tests.length > 0
        ? await table.database.run(
            sql`select count(*) as total from ${table.id} where ${sql.join(tests, sql` or `)}`,
          )
        : [];
    if (Number(found?.total) > 0) counts[name] = Number(found!.total);
  }
  return counts;
}

/** The foreign keys would refuse these too, but only at the very end, and without saying which record. */
async function refuseDangling(
  changes: readonly Change[],
  deleted: ReadonlyMap<string, Key[]>,
  tables: Tables,
): Promise<void> {
  for (const [table, keys] of deleted) {
    for (const chunk of inChunks(keys, 100)) {
      if (chunk.length > 1 && Object.keys(await referrersOf(table, chunk, tables)).length === 0) continue;
      for (const key of chunk) {
        const referrers = await referrersOf(table, [key], tables);
        if (Object.keys(referrers).length > 0) throw new InUseError({ table, key }, referrers);
      }
    }
  }
  for (const [table, targets] of groupBy(
    referredTo(changes, (name) => tables.get(name)!.table),
    (target) => target.table,
  )) {
    const rows =
      (await tables.get(table)?.get(
        targets.map(({ key }) => key),
        'key share',
      )) ?? [];
    const found = new Set(rows.map(({ key }) => addressText({ table, key })));
    const missing = targets.find((target) => !found.has(addressText(target)));
    if (missing) throw new ConflictError('deleted', missing);
  }
}

/** Puts the database's own refusals into words for the user. */
export function explain(error: unknown): unknown {
  const { code = '', routine } = (error ?? {}) as { code?: string; routine?: string };
  // Another process has changed the type of a column since a statement was prepared.
  if (routine === 'RevalidateCachedQuery') return newerData();
  if (code === '40P01' || code === '55P03' || code.startsWith?.('SQLITE_BUSY'))
    return new Refusal('The data is in use by someone else just now. Try again.', undefined, {
      cause: error,
    });
  if (code === '54000')
    return new Refusal(
      'This record is too large for the database. Some of its fields must move into a part.',
      undefined,
      { cause: error },
    );
  return error;
}

/** Gives the revisions that some of the changes have. Undefined where the commit is only for a new store, and this is none. */
export async function writeChanges(
  database: Database,
  tables: Tables,
  commit: Commit,
): Promise<Map<Change, Revision> | undefined> {
  const [{ changes, onlyIfNew }, tableNamed] = [commit, tableFinder(tables)];
  const isFirst = await beginCommit(
    database,
    [...new Set(changes.map(({ table }) => table))].map(tableNamed),
  );
  if (onlyIfNew && !isFirst) return undefined;
  const [revisions, deleted] = [new Map<Change, Revision>(), new Map<string, Key[]>()];
  for (const [name, own] of [...groupBy(changes, ({ table }) => table)].toSorted(([a], [b]) =>
    a < b ? -1 : 1,
  ))
    deleted.set(name, await writeTable(tableNamed(name), own, commit, revisions));
  await refuseDangling(changes, deleted, tables);
  return revisions;
}

/** Writes the history of a commit, and tells of it once it is made. */
export async function conclude(
  database: Database,
  revisions: readonly Revision[],
  changed: readonly Address[],
): Promise<void> {
  await writeHistory(database, revisions);
  database.announce(changed);
}
