import type { Store } from '../store.ts';
import type { Claim } from './turn-queue.ts';

/** The turns of a store that can tell which work is calling it, as one on a server can. */
export interface OwnTurns {
  /** Runs work in the caller's turn, or else in a new one. */
  join<T>(claim: Claim, work: () => Promise<T>): Promise<T>;
  /** Takes the caller's turn again, if it was given up. Refuses where what it has read has changed. */
  resume(): Promise<void>;
  /** Runs a step once the caller's work is beyond rollback, outside its turn. */
  afterCommit(step: () => Promise<void>): Promise<void>;
  /** Starts the time limit of the caller's work anew. */
  progress(): void;
}

export const turnsKey = Symbol('turns');

export const ownTurnsOf = (store: Store): OwnTurns | undefined =>
  (store as { [turnsKey]?: OwnTurns })[turnsKey];
