import { sql } from 'kysely';
import { Claims, type Move, twinError } from '../../data/records/claims.ts';
import { changedFields } from '../../data/records/stored-values.ts';
import { caselessColumn, namesOf } from './layout.ts';
import type { SqlTable } from './sql-table.ts';
import { UniqueIndex } from './unique-index.ts';

/**
 * Readies a table for some moves, which may then be written in any order once the deleted rows are gone. Refuses
 * those that would leave twins. A move that changes no claim costs no statement.
 */
export async function makeWayFor(table: SqlTable, moves: readonly Move[]): Promise<void> {
  const { database, layout } = table;
  const handedOn = new Map<Move, string[]>();
  for (const rule of layout.unique ?? []) {
    const { twins, doubtful, released, made } = new Claims(rule, moves);
    const taken = await new UniqueIndex(table, rule).areTaken(doubtful.map(([, { after }]) => after!));
    const twin = twins[0]?.move ?? doubtful.find((_, index) => taken[index])?.[1];
    if (twin) throw twinError(layout.name, twin, rule);
    for (const [claim, move] of released)
      if (move.after && made.has(claim)) handedOn.set(move, [...(handedOn.get(move) ?? []), ...rule.fields]);
  }
  // An index is checked row by row, so a value that passes from one record to another is first taken from the one.
  for (const [{ key, before, after }, fields] of handedOn) {
    const columns = changedFields(before!, after!).flatMap((name) => {
      if (name === '$type') return ['bp_type'];
      if (!fields.includes(name)) return [];
      return [...namesOf(layout.fields[name]!.form), caselessColumn(layout, name) ?? []].flat();
    });
    const assignments = columns.map((column) => sql`${sql.id(column)} = null`);
    await database.run(
      sql`update ${table.id} set ${sql.join(assignments)} where ${table.isIn(layout.key, [key])}`,
    );
  }
}

/** Where another process was quicker, the index itself refuses. This gives that refusal, or else undefined. */
export function lostRace(table: SqlTable, moves: readonly Move[], error: unknown): Error | undefined {
  const { constraint } = error as { constraint?: string };
  const rule = table.layout.unique?.find((each) => new UniqueIndex(table, each).name === constraint);
  if (!rule) return undefined;
  // PostgreSQL does not say which of several rows it was.
  const [first = moves[0]!] = new Claims(rule, moves).made.values();
  return twinError(table.layout.name, first, rule);
}
