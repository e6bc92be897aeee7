/** What the local backend does, apart from imports. A list needs none of it, so it loads on first use. */
import { CommitStep } from '../commit/commit-step.ts';
import type { Backend, Receipt } from '../work/backend.ts';
import type { Workspace } from '../work/workspace.ts';
import { inCodesTurn, inTurn } from './in-turn.ts';

export { createRecord } from '../commit/hooks.ts';
export { previewDelete } from '../commit/preview-delete.ts';
export { renewStored } from '../commit/renew-stored.ts';
export { perform } from '../work/perform.ts';
export { findTwins } from '../work/twins.ts';
export { undo } from './undo.ts';
export { inTurn };

export function commit(
  work: Workspace,
  ...[subjects, how = {}]: Parameters<Backend['commit']>
): Promise<Receipt | undefined> {
  const write = (): Promise<Receipt | undefined> => new CommitStep(work, how).commit(subjects);
  return how.isTrusted ? inCodesTurn(work, write) : write();
}
