import { type Change, ConflictError, InUseError, type Revision } from '../../data/store.ts';
import { messageOf, Refusal } from '../../model/text/language.ts';
import { relabelings } from '../work/relabel.ts';
import type { Workspace } from '../work/workspace.ts';

function inverseOf({ table, key, type, version, before, label }: Revision): Change {
  if (type === 'insert') return { type: 'delete', table, key, version };
  return type === 'delete'
    ? { type: 'insert', table, key, label, data: before, version: version + 1 }
    : { type, table, key, label, data: before, version };
}

/** Takes a commit back, provided that none of its records has moved on. */
export async function undo(work: Workspace, noteId: string): Promise<void> {
  const { session } = work;
  const changes = (await session.store.history({ note: noteId })).map(inverseOf);
  if (changes.length === 0) throw new Refusal('This can no longer be undone.');
  // The labels of other records may show these.
  const restored = [];
  for (const change of changes) {
    const entity = session.catalog.get(change.table);
    const object = change.type === 'update' && (await session.get(entity, change.key));
    if (!object) continue;
    await session.loadLinks(change.data, entity);
    session.write(object, change.data);
    restored.push({ object, change, origin: undefined });
  }
  try {
    // A deleted record has no version to check, but its key may have been used again since.
    for (const { table, key } of changes.filter(({ type }) => type === 'insert')) {
      const [last] = await session.store.history({ table, key });
      if (last?.note.id !== noteId) throw new ConflictError('changed', { table, key });
    }
    await session.store.commit({
      changes: [...changes, ...(await relabelings(work, restored))],
      note: work.newNote('undo'),
    });
  } catch (error) {
    if (error instanceof InUseError)
      throw new Refusal('This cannot be undone, since other records now refer to it.');
    throw error instanceof ConflictError
      ? new Refusal('This cannot be undone: {reason}', { reason: messageOf(error, work.runtime.language) })
      : error;
  }
}
