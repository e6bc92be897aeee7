import type { EntityType } from '../../data/catalog.ts';
import type { Session } from '../../data/session/session.ts';
import type { Address, Change, Data } from '../../data/store.ts';
import type { Claim } from '../../data/turns/turn-queue.ts';
import type { Bean } from '../../model/elements/bean.ts';
import type { Shape } from '../../model/facts/shape.ts';
import type { Effect } from './gui.ts';
import type { ImportPlan, ImportRow, Progress } from './import-plan.ts';

/** A commit that was made. Its id finds it in the history. */
export interface Receipt {
  id: string;
  changes: readonly (Address & { type: Change['type'] })[];
}

export interface Outcome {
  effects: Effect[];
  receipt: Receipt | undefined;
}

export interface Call {
  action: Bean;
  args: readonly unknown[];
  /** New records to commit too. */
  drafts?: readonly object[];
  /** Can leave the changes uncommitted. */
  mayCommit?: () => Promise<boolean>;
}

/** Who wants a commit. Without either, a user does. */
export interface Committing {
  /** The name of the action whose work it is. */
  action?: string;
  /** Code outside an action. Hooks run, but no rule is asked. */
  isTrusted?: boolean;
}

/** Numbers of records, by the name of their entity. */
export interface Consequences {
  deleted: Record<string, number>;
  /** They lose a reference or a row. */
  changed: Record<string, number>;
}

export interface InTurn {
  turn: Turn | undefined;
  readonly session: Session;
}

/** A turn in a page, which its workspaces point to. */
export interface Turn {
  takeIn(work: InTurn): void;
  /** Takes it again if it was given up, and refuses where what it has read has changed. */
  resume(how?: { toTheEnd?: boolean }): Promise<void>;
  /** Has a step run once it has ended. */
  afterwards(step: () => Promise<void>): void;
}

/** Where the work of one workspace is carried out: here (local/), or on the server behind the store (remote/). */
export interface Backend {
  /**
   * Runs work while no other writes to the store. With `hasTurn`, it should catch up and ask its rules again;
   * without, that is a server's business. It must open no dialog.
   */
  inTurn<T>(claim: Claim, run: (hasTurn: boolean) => Promise<T>): Promise<T>;
  /** A new record of a class, which its `@OnCreate` methods have filled in. */
  create(shape: Shape): Promise<object>;
  /** Commits some records, and what changing them has changed. Undefined where nothing did. */
  commit(subjects: readonly object[], how?: Committing): Promise<Receipt | undefined>;
  /** What deleting a record would do to others. Throws what would prevent it. */
  previewDelete(record: object): Promise<Consequences>;
  /** Runs an action and commits all that it touched. If either fails, every object is as it was before. */
  perform(call: Call): Promise<Outcome>;
  /** The unique fields of a record whose unsaved values another record has, each with what to tell the user. */
  findTwins(record: object): Promise<Record<string, string>>;
  /** Takes back the commit with a receipt's id. */
  undo(id: string): Promise<void>;
  /** Works out the `@Stored` values of all records of an entity anew. */
  renewStored(entity: EntityType): Promise<void>;
  /** A paste only changes records, and is a user's edit like a save, which can be undone. */
  planImport(
    target: string,
    rows: readonly ImportRow[],
    progress: Progress,
    isPaste?: boolean,
  ): Promise<ImportPlan>;
  /** Loads records for code that may do anything with their files, so that those come with their bytes. */
  withFiles<T extends readonly unknown[]>(load: () => Promise<T>): Promise<T>;
  /** Sees the row of each record that is loaded or renewed, which may say more than its fields. */
  received(object: object, data: Data): void;
  /** Sees each edit that a user makes in the form of an object. */
  edited(bean: Bean): void;
  /** Learns that an object's edits have been saved or dropped. */
  settled(object: object): void;
  /** Keeps up to date those values and verdicts of an object that cannot be worked out here, until the result is called. */
  follow(root: Bean): () => void;
  /** Whether input to an element is an unsaved edit, although it is in no stored field. */
  holdsEdit(bean: Bean): boolean;
}
