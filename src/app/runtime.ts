import { type Home, setHomeState } from '../context/injected-field.ts';
import { Injector } from '../context/injector.ts';
import { Catalog } from '../data/catalog.ts';
import { memoryStore } from '../data/memory-store.ts';
import { Repositories } from '../data/repository.ts';
import type { Store } from '../data/store.ts';
import { checkModel } from '../model/checks.ts';
import { shapeOfClass } from '../model/class-shape.ts';
import { type Class, classesLoaded } from '../model/facts.ts';
import { findingsEvent, findingText } from '../model/finding.ts';
import type { Language } from '../model/language.ts';
import type { AppOptions } from './app.ts';
import { EffectGui, Gui } from './gui.ts';
import { repositoriesOver } from './repositories.ts';
import { wiringOf } from './wiring.ts';
import { type EffectSink, Workspace } from './workspace.ts';

export type { EntityType } from '../data/catalog.ts';

/** The inside of an app. */
export class Runtime {
  readonly title: string;
  readonly store: Store;
  readonly injector: Injector;
  /** Serves one object that is shown without an app: it has a `Gui`, and stores nothing. */
  readonly isStandalone: boolean;
  /** The workspaces in which an action is running. */
  readonly acting = new Set<Workspace>();
  /** The screens that show this app. Effects from outside any of them go to the newest. */
  readonly sinks: EffectSink[] = [];
  language: Language;
  readonly #options: AppOptions;
  readonly #home: Home;
  #catalog: Catalog | undefined;
  #opening: Promise<void> | undefined;
  #starting: Promise<void> | undefined;

  constructor(options: AppOptions, isStandalone = false) {
    this.#options = options;
    this.title = options.title ?? 'Admin';
    this.store = options.store ?? memoryStore();
    this.language = { locale: options.locale, texts: new Map() };
    this.isStandalone = isStandalone;
    this.injector = new Injector(wiringOf, isStandalone);
    this.#home = { injector: this.injector, classes: this.classes, state: 'created' };
    if (!isStandalone) setHomeState(this.#home, 'created');

    // A singleton that is called after an `await` cannot be traced to its action, so it joins the only one running.
    const soleAction = (): Workspace => (this.acting.size === 1 ? [...this.acting][0]! : new Workspace(this));
    this.injector.register({ provide: Gui, useValue: new EffectGui((effect) => soleAction().emit(effect)) });
    if (!isStandalone)
      this.injector.register({ provide: Repositories, useValue: repositoriesOver(this, soleAction) });
  }

  get classes(): readonly Class[] {
    return [...new Set(this.#options.entities)];
  }

  get catalog(): Catalog {
    return (this.#catalog ??= new Catalog(this.classes.filter((type) => shapeOfClass(type).entity)));
  }

  readonly emit: EffectSink = (effect, work) => this.sinks.at(-1)?.(effect, work);

  start(): Promise<void> {
    return (this.#starting ??= this.#start().catch(async (error: unknown) => {
      await this.#release();
      throw error;
    }));
  }

  /** Resolves once the store can be used, and starts the app if nothing has. A seed may wait for this. */
  async opened(): Promise<void> {
    await (this.#opening ?? this.start());
  }

  async stop(): Promise<void> {
    await this.#starting?.catch(() => undefined);
    await this.#release();
  }

  async #start(): Promise<void> {
    setHomeState(this.#home, 'running');
    await (this.#opening = this.#open());
    await this.injector.start();
    await this.#seed();
  }

  async #open(): Promise<void> {
    await classesLoaded();
    this.#check();
    this.#catalog = undefined;
    this.injector.verify(this.classes);
    await this.store.open(this.catalog.entities.map((entity) => entity.table));
  }

  #check(): void {
    const findings = checkModel(this.classes.map(shapeOfClass));
    if (findings.length === 0) return;
    globalThis.dispatchEvent?.(new CustomEvent(findingsEvent, { detail: findings }));
    for (const finding of findings) if (finding.severity === 'warning') console.warn(findingText(finding));
    const errors = findings.filter((finding) => finding.severity === 'error');
    if (errors.length > 0) throw new Error(errors.map(findingText).join('\n'));
  }

  async #seed(): Promise<void> {
    const { seed } = this.#options;
    if (!seed || !(await this.store.isNew())) return;
    const objects = [...(await this.injector.root.run(seed))];
    const { session } = new Workspace(this);
    await session.commit(await session.pending(objects), { onlyIfNew: true });
  }

  async #release(): Promise<void> {
    const wasOpened = this.#opening !== undefined;
    this.#starting = this.#opening = undefined;
    setHomeState(this.#home, 'stopped');
    if (wasOpened) await this.store.close();
  }
}
