import type { Pending } from '../../data/session/pending.ts';
import { continueVersions } from '../../data/session/reused-keys.ts';
import type { Receipt } from '../work/backend.ts';
import { relabelings } from '../work/relabel.ts';
import type { Workspace } from '../work/workspace.ts';

/** Writes a workspace's changes to its store, with their history and the labels that show them. */
export async function commitWork(
  work: Workspace,
  pending: readonly Pending[],
  action?: string,
): Promise<Receipt> {
  const { session } = work;
  const note = work.newNote(action);
  await continueVersions(session, pending);
  await session.commit(pending, { note, changes: await relabelings(work, pending) });
  const changes = pending.map(({ object, change: { type, table, key } }) => ({
    object,
    type,
    table,
    key: session.originOf(object)?.key ?? key,
  }));
  for (const { object, type, table: entity, key } of changes)
    work.tell(type === 'delete' ? { type, entity, key } : { type: 'save', object, entity, key });
  return { id: note.id, changes: changes.map(({ object: _, ...change }) => change) };
}
