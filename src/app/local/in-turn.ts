import type { Store } from '../../data/store.ts';
import type { Claim } from '../../data/turns/turn-queue.ts';
import { ownTurnsOf } from '../../data/turns/turns.ts';
import { onceForEach } from '../../model/once-for-each.ts';
import { hasSideEffects } from '../commit/commit-step.ts';
import type { Workspace } from '../work/workspace.ts';
import { PageTurn } from './page-turn.ts';
// It loads with this file, so that no turn is spent on fetching it.
import '../work/perform.ts';

/** The workspaces in which a user's work has or had the turn, and has not ended. */
const workingOn = onceForEach((_: Store) => new Set<Workspace>());

function take<T>(work: Workspace, claim: Claim, run: () => Promise<T>): Promise<T> {
  const { store } = work.runtime;
  return (
    ownTurnsOf(store)?.join(claim, run) ?? (work.turn ? run() : new PageTurn(store, claim).run(work, run))
  );
}

/** A back end that is only told of single writes cannot be made to keep an order. */
const hasTurns = ({ runtime }: Workspace): boolean => !runtime.isStandalone && !runtime.store.basic;

export function inTurn<T>(work: Workspace, claim: Claim, run: (hasTurn: boolean) => Promise<T>): Promise<T> {
  if (!hasTurns(work)) return run(false);
  const working = workingOn(work.runtime.store);
  return take(work, claim, () => {
    working.add(work);
    return run(true).finally(() => working.delete(work));
  });
}

/** What code saves by itself takes a turn where hooks may run, since those may decide by other records. */
export function inCodesTurn<T>(work: Workspace, run: () => Promise<T>): Promise<T> {
  const { store, catalog } = work.runtime;
  // A browser cannot tell whether the call comes from a user's work, which would then wait for itself.
  const mayBeNested = !ownTurnsOf(store) && workingOn(store).size > 0;
  return hasTurns(work) && hasSideEffects(catalog) && !mayBeNested
    ? take(work, { kind: 'code' }, run)
    : run();
}
