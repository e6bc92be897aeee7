import type { Receipt } from '../work/backend.ts';
import type { Screen } from './screen.ts';

/** Undoes a commit on the user's behalf, and says how that went. */
async function undoOnScreen(screen: Screen, noteId: string): Promise<boolean> {
  try {
    await screen.newWorkspace().backend.undo(noteId);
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
