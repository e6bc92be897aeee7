import type { StoreApi } from 'zustand/vanilla';
import type { Data, Store } from '../../data/store.ts';
import type { Form } from '../forms/form.ts';
import type { ObjectDisplay } from '../forms/object-display.ts';
import type { Call, Outcome } from '../local/perform.ts';
import type { Receipt, Workspace } from '../work/workspace.ts';
import type { CurrentUser } from './current-user.ts';

export interface ConnectionStatus {
  phase: 'online' | 'offline' | 'signedOut';
  /** Stays while the session has expired, so that the same user can go on with their edits. */
  user?: CurrentUser;
  /** False where the host site signs users in. */
  hasPasswords?: boolean;
}

/** A server, as the rest of the app sees it. It takes edits and calls, since it must pass them through the rules itself. */
export interface Gateway {
  readonly status: StoreApi<ConnectionStatus>;
  /** Says in which language the server should word its answers. */
  speak(languageTag: string): void;
  signIn(email: string, password: string): Promise<void>;
  signOut(): Promise<void>;
  /** Sends a request that takes effect once, however often it has to be repeated. */
  send<Reply>(path: string, body: unknown, signal?: AbortSignal): Promise<Reply>;
  /** Takes what the server has said of a loaded record beside its fields. */
  received(work: Workspace, object: object, data: Data): void;
  /** Keeps the computed values and verdicts of a form up to date, where only the server can work them out. */
  follow(view: ObjectDisplay): () => void;
  /** Whether a form has edits that are in no stored field of the browser's. */
  holdsEdits(form: Form): boolean;
  commit(work: Workspace, objects: readonly object[]): Promise<Receipt | undefined>;
  /** Undefined for an object that the server does not know, whose action runs in the browser. */
  perform(work: Workspace, call: Call): Promise<Outcome> | undefined;
  undo(id: string): Promise<void>;
}

export const gatewayKey = Symbol('gateway');

export const gatewayOf = (store: Store): Gateway | undefined =>
  (store as { [gatewayKey]?: Gateway })[gatewayKey];
