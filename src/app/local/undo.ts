import { type Change, ConflictError, InUseError, type Revision } from '../../data/store.ts';
import { messageOf, Refusal } from '../../model/text/language.ts';
import type { Screen } from '../screen/screen.ts';
import type { Receipt, Workspace } from '../work/workspace.ts';
import { relabelings } from './relabel.ts';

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

/** Undoes a commit on the user's behalf, and says how that went. */
async function undoOnScreen(screen: Screen, noteId: string): Promise<boolean> {
  try {
    await (screen.runtime.gateway?.undo(noteId) ?? undo(screen.newWorkspace(), noteId));
    screen.toast({ message: screen.say('Undone'), level: 'success' });
    return true;
  } catch (error) {
    screen.fail(error);
    return false;
  }
}

/** After a later change, an Undo button would seem to be about that one. */
export function withdrawUndo(screen: Screen): void {
  for (const { id, action } of screen.state.getState().toasts) if (action) screen.dismiss(id);
}

/** Tells of a save or delete, with a button that takes it back. */
export function offerUndo(screen: Screen, message: string, receipt: Receipt | undefined): void {
  async function run(): Promise<void> {
    if (!(await undoOnScreen(screen, receipt!.id))) return;
    const { type, table, key } = receipt!.changes[0]!;
    const entity = screen.runtime.catalog.get(table);
    if (type === 'insert' && screen.router?.location() === screen.locationOf(entity, key))
      await screen.go(screen.listLocationOf(entity), { replace: true });
  }
  withdrawUndo(screen);
  screen.toast({
    message,
    level: 'success',
    action:
      receipt && !screen.runtime.store.basic
        ? { label: screen.say('Undo'), run: () => void run() }
        : undefined,
  });
}
