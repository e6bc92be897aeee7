import type { Backend } from '../work/backend.ts';
import type { Workspace } from '../work/workspace.ts';

/** Does the work in this page or process. A list needs none of it, so each part loads on first use. */
export function localBackend(work: Workspace): Backend {
  return {
    async commit(only, action) {
      const pending = await work.session.pending(only);
      if (pending.length === 0) return undefined;
      const { commitWork } = await import('./commit-work.ts');
      return commitWork(work, pending, action);
    },
    async perform(call) {
      const { perform } = await import('../work/perform.ts');
      return perform(work, call);
    },
    async undo(id) {
      const { undo } = await import('./undo.ts');
      return undo(work, id);
    },
    async planImport(target, rows, progress) {
      const { planImport } = await import('../files/import/plan-import.ts');
      const importer = { language: work.runtime.language, newWorkspace: () => work.another() };
      return planImport(importer, target, rows, progress);
    },
    received() {},
    edited() {},
    settled() {},
    follow: () => () => undefined,
    holdsEdit: () => false,
  };
}
