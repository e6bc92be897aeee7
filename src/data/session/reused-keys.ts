import type { Revision } from '../store.ts';
import type { Pending } from './pending.ts';
import type { Session } from './session.ts';

/**
 * A new record that takes the key of a deleted one goes on from that one's version. Were it to start
 * at 1 again, a draft or an undo of the old record could pass the version check and overwrite it.
 */
export async function continueVersions(
  { store, catalog }: Session,
  pending: readonly Pending[],
): Promise<void> {
  for (const each of store.basic ? [] : pending) {
    const { change, origin } = each;
    if (change.type !== 'insert' || catalog.get(change.table).generatesKey) continue;
    const [last] = await store.history({ table: change.table, key: change.key });
    if (last?.type !== 'delete') continue;
    const version = last.version + 1;
    Object.assign(each, { change: { ...change, version }, origin: { ...origin, version } });
  }
}

/** Of a key's revisions, newest first, those of the record that has it now. A delete ends them, unless it was undone. */
export function ownRevisions(revisions: readonly Revision[]): readonly Revision[] {
  const end = revisions.findIndex(({ type }, index) => {
    const next = revisions[index - 1];
    const isUndone = next?.type === 'insert' && next.note.action === 'undo';
    return type === 'delete' && !isUndone;
  });
  return end < 0 ? revisions : revisions.slice(0, end);
}
