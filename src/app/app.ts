import type { Module } from '../context/module.ts';
import type { Services } from '../context/token.ts';
import type { Repository } from '../data/repository.ts';
import type { Store } from '../data/store.ts';
import type { Class } from '../model/facts/facts.ts';
import { Runtime } from './runtime/runtime.ts';
import type { Translations } from './runtime/translations.ts';
import { bindTo } from './runtime/wiring.ts';
import { repositoryOver } from './work/repositories.ts';
import { Workspace } from './work/workspace.ts';

export interface AppOptions {
  entities?: readonly Class[];
  modules?: readonly Module[];
  /** Values of configuration keys, dotted or nested. */
  config?: Readonly<Record<string, unknown>>;
  /** By default a memory store. */
  store?: Store;
  /** Makes the objects for a store that has never held data. */
  seed?: () => Iterable<object> | Promise<Iterable<object>>;
  title?: string;
  /** The class of the start page. It is made anew for each visit, and its `@PostConstruct` methods are awaited. */
  home?: new () => object;
  /** A language tag such as `de-CH`. By default the user's own. */
  locale?: string;
  /** Add to the built-in English and German, or override them. */
  translations?: Translations;
}

export interface App extends Services {
  /** Checks the model, opens the store and seeds it. Calling it again does nothing more. */
  start(): Promise<void>;
  /** Runs every stop hook and closes the store. Rejects afterwards if any of that failed. */
  stop(): Promise<void>;
  /** Binds an object to this app, so that its injected fields find this app's services. */
  wire<T extends object>(object: T): T;
  /** Each call stands alone: it loads fresh objects, or commits at once. */
  repository<T extends object>(entity: Class<T>): Repository<T>;
}

const runtimes = new WeakMap<App, Runtime>();

export function runtimeOf(app: App): Runtime {
  const runtime = runtimes.get(app);
  if (!runtime) throw new TypeError('`app` must be an app made by createApp().');
  return runtime;
}

export function appOver(runtime: Runtime): App {
  const { injector } = runtime;
  const app: App = {
    start: () => runtime.start(),
    stop: () => runtime.stop(),
    ...injector.root.services(),
    wire(object) {
      bindTo(injector.root, object);
      injector.initialize(object);
      return object;
    },
    repository: (entity) => repositoryOver(runtime, entity, () => new Workspace(runtime)),
  };
  runtimes.set(app, runtime);
  return app;
}

/**
 * Makes an app of domain classes. `<Admin>` shows it.
 *
 * @example
 * const app = createApp({ entities: [Order, Product], store: indexedDbStore('shop') });
 */
export function createApp(options: AppOptions = {}): App {
  return appOver(new Runtime(options));
}
