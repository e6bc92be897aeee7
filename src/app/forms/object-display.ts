import { createStore, type StoreApi } from 'zustand/vanilla';
import type { Bean } from '../../model/elements/bean.ts';
import { onceForEach } from '../../model/once-for-each.ts';
import { accessOf } from '../../model/rules/access.ts';
import { lockOf } from '../../model/rules/permissions.ts';
import type { Waits } from '../../model/rules/verdicts.ts';
import type { Screen } from '../screen/screen.ts';
import type { Workspace } from '../work/workspace.ts';
import { type Editing, type ElementState, isPlain, isUntouched, stateOf } from './element-state.ts';

export interface FormStatus {
  /** The action that is running, or what else the form is waiting for. */
  busy: Bean | 'saving' | 'deleting' | undefined;
  /** Why the last save or action was refused. */
  problem: string | undefined;
  /** The element that should come into view and take the focus. A new object each time. */
  attention: { bean: Bean } | undefined;
  dirty: boolean;
}

interface Watched {
  store: StoreApi<ElementState>;
  watchers: number;
  plain: boolean;
}

/** The states of an object's elements, kept up to date while they are on screen. It is all that buttons need; a `Form` adds input. */
export class ObjectDisplay {
  readonly root: Bean;
  readonly work: Workspace;
  readonly status: StoreApi<FormStatus> = createStore<FormStatus>(() => ({
    busy: undefined,
    problem: undefined,
    attention: undefined,
    dirty: false,
  }));
  /** A small store for each element on screen, so that a change wakes only the elements that differ. */
  readonly #watched = new Map<Bean, Watched>();
  readonly #stores = new WeakMap<Bean, StoreApi<ElementState>>();
  #revision = 0;
  #isRefreshDue = false;
  readonly #revisions = new WeakMap<Bean, number>();

  constructor(root: Bean, work: Workspace) {
    this.root = root;
    this.work = work;
    if (root.role !== 'action' && root.object) work.adopt(root.object);
  }

  /** Follows the workspace's changes until the returned function is called. */
  connect(): () => void {
    this.refresh();
    const stops = [
      this.work.changed.subscribe(() => {
        this.root.tree.revision++;
        this.refresh();
      }),
      this.work.backend.follow(this.root),
    ];
    return () => stops.forEach((stop) => stop());
  }

  /** Grows with each evaluation. */
  get revision(): number {
    return this.#revision;
  }

  stateOf(bean: Bean): ElementState {
    return this.#storeOf(bean).getState();
  }

  isWatched(bean: Bean): boolean {
    return this.#watched.has(bean);
  }

  watch(bean: Bean, listener: () => void): () => void {
    const entry = this.#watched.get(bean) ?? {
      store: this.#storeOf(bean),
      watchers: 0,
      plain: isPlain(bean),
    };
    this.#watched.set(bean, entry);
    entry.watchers++;
    const unsubscribe = entry.store.subscribe(listener);
    return () => {
      unsubscribe();
      if (--entry.watchers === 0) this.#watched.delete(bean);
    };
  }

  /** Evaluates what is on screen again, and publishes the states that differ. */
  refresh(): void {
    this.#revision++;
    const isEnabled = onceForEach((parent: Bean) => {
      const { enabled, pending } = accessOf(parent);
      const waits: Waits = [];
      return enabled && !pending && !lockOf(parent, waits) && waits.length === 0;
    });
    this.work.scope.run(() =>
      this.#watched.forEach(({ store, plain }, bean) => {
        const previous = store.getState();
        const editing = this.editingOf(bean, false);
        if (plain && isEnabled(bean.parent!) && isUntouched(bean, editing, previous)) return;
        const next = stateOf(bean, editing, previous, this.#await);
        if (next !== previous) store.setState(next, true);
      }),
    );
  }

  /** Evaluates again once async rules have answered. */
  readonly #await = (pending: Promise<unknown>): void => {
    void pending.then(() => {
      if (this.#isRefreshDue) return;
      this.#isRefreshDue = true;
      // Many elements may wait for one rule.
      setTimeout(() => {
        this.#isRefreshDue = false;
        this.refresh();
      });
    });
  };

  protected editingOf(_bean: Bean, _isFirstSight: boolean): Editing {
    return {};
  }

  #storeOf(bean: Bean): StoreApi<ElementState> {
    let store = this.#stores.get(bean);
    if (store && (this.#watched.has(bean) || this.#revisions.get(bean) === this.#revision)) return store;
    const state = this.work.scope.run(() =>
      stateOf(bean, this.editingOf(bean, !store), store?.getState(), this.#await),
    );
    if (store) store.setState(state, true);
    else this.#stores.set(bean, (store = createStore(() => state)));
    this.#revisions.set(bean, this.#revision);
    return store;
  }
}

export const displaysOn = ({ forms }: Screen): ObjectDisplay[] =>
  [...forms].filter((form) => form instanceof ObjectDisplay);
