import { Scope } from '../../context/scope.ts';
import { listeners } from '../../data/listeners.ts';
import { Repositories } from '../../data/repository.ts';
import { randomId } from '../../data/session/session-keys.ts';
import { Session } from '../../data/session/session.ts';
import type { Address, Change, Note } from '../../data/store.ts';
import { CurrentUser } from '../runtime/current-user.ts';
import type { Runtime } from '../runtime/runtime.ts';
import { adopt } from '../runtime/wiring.ts';
import type { ScreenEvent } from './events.ts';
import { type Effect, EffectGui, Gui } from './gui.ts';
import { repositoriesOver } from './repositories.ts';

/** Where effects go. The workspace says which objects they belong with. */
export type EffectSink = (effect: Effect, work: Workspace) => void;

/** A commit that was made. Its id finds it in the history. */
export interface Receipt {
  id: string;
  changes: readonly (Address & { type: Change['type'] })[];
}

/** One piece of the user's work, such as an open record: its objects, and the services that they see. */
export class Workspace {
  readonly runtime: Runtime;
  readonly scope: Scope;
  readonly session: Session;
  /** Tells every form of this workspace that objects may have changed. */
  readonly changed = listeners();
  readonly tell: (event: ScreenEvent) => void;
  readonly #sink: EffectSink | undefined;
  /** The effects of the running action, held back until it has succeeded. */
  #held: Effect[] | undefined;

  constructor(runtime: Runtime, sink?: EffectSink, tell: Workspace['tell'] = () => undefined) {
    this.tell = tell;
    this.runtime = runtime;
    this.#sink = sink;
    this.scope = new Scope(runtime.injector);
    this.session = new Session({
      catalog: runtime.catalog,
      store: runtime.store,
      locale: runtime.language.locale,
      within: (run) => this.scope.run(run),
      adopt: (object) => this.adopt(object),
      loaded: runtime.gateway && ((object, data) => runtime.gateway!.received(this, object, data)),
      labelOf: runtime.setup.labelOf,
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

  get user(): CurrentUser {
    return this.scope.resolve({ key: CurrentUser }) as CurrentUser;
  }

  newNote(action?: string): Note {
    return {
      id: randomId(),
      at: new Date(),
      user: this.user.name || undefined,
      userId: this.user.id || undefined,
      action,
    };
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
    const { gateway } = this.runtime;
    if (gateway) return gateway.commit(this, only ?? this.session.objects);
    const pending = await this.session.pending(only);
    return pending.length > 0
      ? (await import('../local/commit-work.ts')).commitWork(this, pending, action)
      : undefined;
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

  /** Runs an action's work. Effects are held back meanwhile, in the list that it is given. */
  async acting<T>(run: (effects: Effect[]) => Promise<T>): Promise<T> {
    this.runtime.acting.add(this);
    try {
      return await run((this.#held = []));
    } finally {
      this.#held = undefined;
      this.runtime.acting.delete(this);
      this.changed.emit();
    }
  }
}
