import type { Backend, Receipt } from '../work/backend.ts';
import type { Workspace } from '../work/workspace.ts';

/** Each `import()` asks the loader again, which a server would pay for with every save. */
let commitStep: typeof import('../commit/commit-step.ts') | undefined;

/** Does the work in this page or process. A list needs none of it, so each part loads on first use. */
export function localBackend(work: Workspace): Backend {
  return {
    async inTurn(claim, run) {
      const { inTurn } = await import('./in-turn.ts');
      return inTurn(work, claim, run);
    },
    async create(shape) {
      const { createRecord } = await import('../commit/hooks.ts');
      return createRecord(work, shape);
    },
    async commit(subjects, how = {}) {
      commitStep = await (commitStep ?? import('../commit/commit-step.ts'));
      const { CommitStep } = commitStep;
      const commit = (): Promise<Receipt | undefined> => new CommitStep(work, how).commit(subjects);
      return how.isTrusted ? (await import('./in-turn.ts')).inCodesTurn(work, commit) : commit();
    },
    async previewDelete(record) {
      const { previewDelete } = await import('../commit/preview-delete.ts');
      return previewDelete(work, work.session.catalog.of(record), work.session.keys.of(record));
    },
    async perform(call) {
      const { perform } = await import('../work/perform.ts');
      return perform(work, call);
    },
    async findTwins(record) {
      const { findTwins } = await import('../work/twins.ts');
      return findTwins(work, record);
    },
    async undo(id) {
      const { undo } = await import('./undo.ts');
      return work.backend.inTurn({ kind: 'undo' }, () => undo(work, id));
    },
    async planImport(target, rows, progress) {
      const { planImport } = await import('../files/import/plan-import.ts');
      const importer = { language: work.runtime.language, newWorkspace: () => work.another() };
      return planImport(importer, target, rows, progress);
    },
    async renewStored(entity) {
      const { renewStored } = await import('../commit/renew-stored.ts');
      return renewStored(work.runtime, entity);
    },
    withFiles: (load) => load(),
    received() {},
    edited() {},
    settled() {},
    follow: () => () => undefined,
    holdsEdit: () => false,
  };
}
