import { Scope } from '../context/scope.ts';
import { listeners } from '../data/listeners.ts';
import { randomId } from '../data/record-keys.ts';
import { Repositories } from '../data/repository.ts';
import { type Pending, Session } from '../data/session.ts';
import type { Note } from '../data/store.ts';
import type { Bean } from '../model/bean.ts';
import { entityOf } from '../model/record-key.ts';
import { checkpoint } from './checkpoint.ts';
import { type Effect, EffectGui, effectsOf, Gui } from './gui.ts';
import { relabelings } from './relabel.ts';
import { repositoriesOver } from './repositories.ts';
import type { Runtime } from './runtime.ts';
import { adopt } from './wiring.ts';

/** Where effects go. The workspace says which objects they belong with. */
export type EffectSink = (effect: Effect, work: Workspace) => void;

/** A commit that was made. Its note finds it in the history. */
export interface Receipt {
  note: Note;
  changes: readonly Pending[];
}

export interface Outcome {
  effects: Effect[];
  receipt: Receipt | undefined;
}

/** One piece of the user's work, such as an open record: its objects, and the services that they see. */
export class Workspace {
  readonly runtime: Runtime;
  readonly scope: Scope;
  readonly session: Session;
  /** Tells every form of this workspace that objects may have changed. */
  readonly changed = listeners();
  readonly #sink: EffectSink | undefined;
  /** The effects of the running action, held back until it has succeeded. */
  #held: Effect[] | undefined;

  constructor(runtime: Runtime, sink?: EffectSink) {
    this.runtime = runtime;
    this.#sink = sink;
    this.scope = new Scope(runtime.injector);
    this.session = new Session({
      catalog: runtime.catalog,
      store: runtime.store,
      locale: runtime.language.locale,
      within: (run) => this.scope.run(run),
      adopt: (object) => this.adopt(object),
    });
    this.scope.locals.set(Gui, new EffectGui((effect) => this.emit(effect)));
    this.scope.locals.set(
      Repositories,
      repositoriesOver(runtime, () => this),
    );
  }

  get isActing(): boolean {
    return this.#held !== undefined;
  }

  adopt(object: object): void {
    adopt(this.scope, object);
  }

  emit(effect: Effect): void {
    if (this.#held && effect.type !== 'progress') this.#held.push(effect);
    else (this.#sink ?? this.runtime.emit)(effect, this);
  }

  /** Commits some objects or, without `only`, all that changed. Undefined where nothing did. */
  async commit(only?: readonly object[], action?: string): Promise<Receipt | undefined> {
    const changes = await this.session.pending(only);
    if (changes.length === 0) return undefined;
    const note: Note = { id: randomId(), at: new Date(), action };
    await this.session.commit(changes, { note, changes: await relabelings(this, changes) });
    return { note, changes };
  }

  /** Deletes a record, or leaves all as it was. */
  async remove(object: object): Promise<Receipt | undefined> {
    const forget = this.session.mark();
    this.session.remove(object);
    try {
      return await this.commit([object]);
    } catch (error) {
      forget();
      throw error;
    }
  }

  /**
   * Runs an action and commits all that it touched. If either fails, every object is as it was before.
   * `drafts` are new records to commit too. `mayCommit` can leave the changes uncommitted.
   */
  async perform(
    action: Bean,
    args: readonly unknown[],
    drafts: readonly object[] = [],
    mayCommit?: () => Promise<boolean>,
  ): Promise<Outcome> {
    let top = action;
    while (top.parent) top = top.parent;
    const roots = [...(top.object && !this.runtime.injector.owns(top.object) ? [top.object] : []), ...drafts];
    const restore = checkpoint([...roots, ...this.session.objects]);
    const forget = this.session.mark();
    const effects: Effect[] = (this.#held = []);
    this.runtime.acting.add(this);
    try {
      if (action.owner && !action.member.static) this.adopt(action.owner);
      const result: unknown = await this.scope.run(() => action.invoke(...args));
      const { marks } = action.member;
      if (marks.ModalCloser) effects.unshift({ type: 'closeModal' });
      effects.push(...effectsOf(result, marks.ModalOpener !== undefined, action.title));
      if (this.runtime.isStandalone || (mayCommit && !(await mayCommit())))
        return { effects, receipt: undefined };
      for (const root of roots)
        if (entityOf(root) && !this.session.isRemoved(root)) await this.session.add(root);
      return { effects, receipt: await this.commit(undefined, action.name) };
    } catch (error) {
      restore();
      forget();
      throw error;
    } finally {
      this.#held = undefined;
      this.runtime.acting.delete(this);
      this.changed.emit();
    }
  }
}
