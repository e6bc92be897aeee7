/** What every store does with a commit, apart from the reading and writing. */
import type { Move } from '../data/records/claims.ts';
import { addressText, linksIn, pick } from '../data/records/stored-values.ts';
import type { Address, Change, Commit, Revision, Row, Table } from '../data/store.ts';
import { ConflictError } from '../data/store.ts';
import { keyText } from '../model/values/record-key.ts';

/** The row that a change leaves, or undefined for none. Throws where the change is out of date. */
export function nextRow(current: Row | undefined, change: Change): Row | undefined {
  if (change.type === 'relabel')
    return current?.version === change.version
      ? { ...current, label: change.label, data: { ...current.data, ...change.data } }
      : current;
  if (change.type === 'insert') {
    if (current) throw new ConflictError('exists', change);
    return { key: change.key, version: change.version ?? 1, label: change.label, data: change.data };
  }
  if (!current) throw new ConflictError('deleted', change);
  if (current.version !== change.version) throw new ConflictError('changed', change);
  if (change.type === 'delete') return undefined;
  return {
    key: current.key,
    version: current.version + 1,
    label: change.label,
    data: { ...current.data, ...change.data },
  };
}

export function revisionOf(
  current: Row | undefined,
  change: Change,
  { note, quietInserts }: Commit,
): Revision | undefined {
  if (!note || change.type === 'relabel' || (quietInserts && change.type === 'insert')) return undefined;
  const { table, key, type } = change;
  const after = change.type === 'delete' ? {} : change.data;
  return {
    table,
    key,
    type,
    note,
    version: current ? current.version + 1 : (change.version ?? 1),
    before: !current ? {} : type === 'delete' ? current.data : pick(current.data, Object.keys(after)),
    after,
    label: current?.label ?? '',
  };
}

/** The records that the written values refer to, each once. All must exist when the commit ends. */
export function referredTo(changes: readonly Change[], tableNamed: (name: string) => Table): Address[] {
  const targets = new Map<string, Address>();
  for (const change of changes) {
    if (change.type === 'delete' || !change.data) continue;
    for (const link of linksIn(change.data, tableNamed(change.table).columns))
      targets.set(addressText(link), link);
  }
  return [...targets.values()];
}

/** What a commit does to records, by table and key. */
export type Moves = Map<string, Map<string, Move>>;

/** Notes what a change makes of a record. Of several changes to one record, the first state and the last count. */
export function noteMove(
  moves: Moves,
  { table, key }: Address,
  before: Row | undefined,
  after: Row | undefined,
): void {
  const [own, id] = [moves.get(table) ?? new Map<string, Move>(), keyText(key)];
  own.set(id, { key, before: own.has(id) ? own.get(id)!.before : before?.data, after: after?.data });
  moves.set(table, own);
}

/** The highest key that has been used, which a generated key must exceed. */
export function highestKey(highest: number, { key }: Address): number {
  return typeof key !== 'object' && typeof key !== 'string' && key > highest && key < Number.MAX_SAFE_INTEGER
    ? Math.ceil(Number(key))
    : highest;
}
