import type { Config } from './config.ts';
import { Scope } from './scope.ts';
import type { Constructor, Provider, Request, ServiceKey } from './token.ts';

/** What a class's decorators say about its wiring. */
export interface Wiring {
  name: string;
  needs: readonly { member: string; request: Request }[];
  postConstruct: readonly string[];
  preDestroy: readonly string[];
}

export type Registration = Exclude<Provider, Constructor> & { module?: string };

/** A service is missing, ambiguous or part of a cycle. */
export class InjectionError extends Error {
  override name = 'InjectionError';
}

export interface InjectorSetup {
  config?: Readonly<Record<string, unknown>>;
  /** Reads no configuration from the process around it. */
  isIsolated?: boolean;
  /** Serves a view without an app. Such a view lends objects its own few services, and owns none of them. */
  isStandalone?: boolean;
}

/** The providers of one app, and the singletons that they have made. */
export class Injector {
  readonly root: Scope = new Scope(this);
  readonly wiringOf: (type: Constructor) => Wiring;
  readonly setup: InjectorSetup;
  /** Set by `configOf`. */
  config: Config | undefined;
  readonly #registrations: Registration[] = [];
  readonly #singletons = new Map<Registration, unknown>();
  readonly #creating: { registration: Registration; depth: number }[] = [];
  /** Who is asking for what just now, outermost first. */
  readonly #chain: string[] = [];
  readonly #initialized = new WeakSet<object>();
  #starting: unknown[] | undefined;

  constructor(wiringOf: (type: Constructor) => Wiring, setup: InjectorSetup) {
    this.wiringOf = wiringOf;
    this.setup = setup;
  }

  /** The `Class.member` that is asking just now. */
  get asker(): string | undefined {
    return this.#chain.at(-1);
  }

  get registrations(): readonly Registration[] {
    return this.#registrations;
  }

  /** Takes the place of an earlier provider with the same token and name. */
  register(provider: Provider, module?: string): void {
    const added: Registration =
      typeof provider === 'function'
        ? { provide: provider, useClass: provider, module }
        : { ...provider, module };
    if (!added.provide || !('useClass' in added || 'useValue' in added || 'useFactory' in added)) {
      throw new TypeError(
        `A provider${module ? ` of the module ${module}` : ''} must be a class, or have \`provide\` and one of useClass, useValue and useFactory.`,
      );
    }
    const index = this.#registrations.findIndex(
      ({ provide, name }) => provide === added.provide && name === added.name,
    );
    if (index < 0) this.#registrations.push(added);
    else this.#registrations[index] = { ...added, module: module ?? this.#registrations[index]!.module };
  }

  nameOf(key: ServiceKey, name?: string): string {
    return (
      (typeof key === 'function' ? this.wiringOf(key as Constructor).name : key.name) +
      (name ? ` "${name}"` : '')
    );
  }

  /** `asker` names the member that needs the service, for error messages. */
  resolve(request: Request, scope: Scope, asker?: string): unknown {
    if (request.answer) return request.answer(this, asker ?? 'The app');
    if (asker) this.#chain.push(asker);
    try {
      const found = this.#match(request, this.#chain);
      const make = (registration: Registration): unknown =>
        request.factory
          ? (...args: unknown[]) => this.#create(registration, scope, args)
          : this.#instance(registration, scope);
      return request.all ? found.map(make) : found[0] && make(found[0]);
    } finally {
      if (asker) this.#chain.pop();
    }
  }

  /** Whether an object is one of this app's singletons. */
  owns(object: object): boolean {
    return [...this.#singletons.values()].includes(object);
  }

  /** Whether asking again would give something else. */
  isFresh(request: Request): boolean {
    if (request.answer) return false;
    return Boolean(request.factory) || this.#match(request, []).some(({ scope }) => scope === 'prototype');
  }

  /** Follows the needs of classes and providers without making anything, and throws at the first that cannot be met. */
  verify(classes: readonly Constructor[]): void {
    const seen = new Set<Constructor>();
    const visit = (type: Constructor, chain: readonly string[]): void => {
      if (seen.has(type)) return;
      seen.add(type);
      const { name, needs } = this.wiringOf(type);
      for (const { member, request } of needs) {
        const longer = [...chain, `${name}.${member}`];
        request.answer?.(this, longer.at(-1)!);
        for (const found of request.answer ? [] : this.#match(request, longer))
          if ('useClass' in found) visit(found.useClass as Constructor, longer);
      }
    };
    const provided = this.#registrations.flatMap((each) =>
      'useClass' in each ? [each.useClass as Constructor] : [],
    );
    for (const type of [...classes, ...provided]) visit(type, []);
  }

  /** Makes the singletons that have something to set up, and waits for them. */
  async start(): Promise<void> {
    const starting: unknown[] = (this.#starting = []);
    try {
      for (const registration of this.#registrations) {
        const setsUp =
          'useClass' in registration &&
          this.wiringOf(registration.useClass as Constructor).postConstruct.length > 0;
        if (setsUp && registration.scope !== 'prototype') this.#instance(registration, this.root);
        while (starting.length > 0) await Promise.all(starting.splice(0));
      }
    } finally {
      this.#starting = undefined;
    }
  }

  /** The `@PreDestroy` methods of the singletons, the last made first. */
  preDestroySteps(): (() => unknown)[] {
    const made = [...this.#singletons].filter(([registration]) => !('useValue' in registration)).toReversed();
    return made.flatMap(([, instance]) => this.#lifecycle(instance, 'preDestroy'));
  }

  forgetSingletons(): void {
    this.#singletons.clear();
  }

  /** Runs an object's `@PostConstruct` methods, once. */
  initialize(instance: unknown): void {
    const methods = this.#lifecycle(instance, 'postConstruct');
    if (methods.length === 0 || this.#initialized.has(instance as object)) return;
    this.#initialized.add(instance as object);
    for (const method of methods) {
      const result = method();
      this.#starting?.push(result);
    }
  }

  #lifecycle(instance: unknown, phase: 'postConstruct' | 'preDestroy'): (() => unknown)[] {
    if (typeof instance !== 'object' || !instance?.constructor || instance.constructor === Object) return [];
    const names = this.wiringOf(instance.constructor as Constructor)[phase];
    return names.map(
      (name) => () => Reflect.apply(Reflect.get(instance, name) as () => unknown, instance, []),
    );
  }

  #match({ key, name, all, optional, factory }: Request, chain: readonly string[]): Registration[] {
    const fail = (problem: string): never => {
      const path =
        chain.length > 0 ? ` Needed by: ${[...chain, key ? this.nameOf(key, name) : '?'].join(' → ')}` : '';
      throw new InjectionError(problem + path);
    };
    if (!key) fail('The class or token to inject is undefined. Is there a circular import?');
    const extendsKey = ({ provide }: Registration): boolean =>
      typeof key === 'function' && typeof provide === 'function' && provide.prototype instanceof key;
    const candidates = this.#registrations.filter(
      (each) => (each.provide === key || extendsKey(each)) && (!name || each.name === name),
    );
    if (all) return candidates;
    const exact = candidates.filter((each) => each.provide === key && each.name === name);
    const found = exact.length > 0 ? exact : candidates;
    if (found.length > 1) {
      const names = found.map((each) => this.nameOf(each.provide, each.name)).join(', ');
      fail(`${this.nameOf(key, name)} has several providers: ${names}. Ask for one by name or by class.`);
    }
    if (found.length > 0 || optional) return found;
    // A factory may make any class, provided or not.
    if (factory && typeof key === 'function' && !name)
      return [{ provide: key, useClass: key as new () => unknown }];
    return fail(`${this.nameOf(key, name)} has no provider. Add one to a module's providers.`);
  }

  #instance(registration: Registration, scope: Scope): unknown {
    if (this.#singletons.has(registration)) return this.#singletons.get(registration);
    const circle = this.#creating.find((each) => each.registration === registration);
    if (circle) {
      const name = this.nameOf(registration.provide, registration.name);
      throw new InjectionError(
        `${name} needs itself while it is being made: ${[...this.#chain.slice(circle.depth), name].join(' → ')}. ` +
          'Use one of these services later, not in a constructor or factory.',
      );
    }
    const isSingleton = registration.scope !== 'prototype';
    return this.#create(registration, isSingleton ? this.root : scope, [], isSingleton);
  }

  #create(registration: Registration, scope: Scope, args: unknown[], keep = false): unknown {
    if ('useValue' in registration) return registration.useValue;
    const asker = `${this.nameOf(registration.provide, registration.name)} factory`;
    this.#creating.push({ registration, depth: this.#chain.length });
    try {
      const instance: unknown = scope.run(() =>
        'useClass' in registration
          ? Reflect.construct(registration.useClass, args)
          : Reflect.apply(registration.useFactory, undefined, [scope.services(asker), ...args]),
      );
      if (keep) this.#singletons.set(registration, instance);
      if (typeof instance === 'object' && instance !== null && 'useClass' in registration)
        scope.bind(instance);
      this.initialize(instance);
      return instance;
    } catch (error) {
      this.#singletons.delete(registration);
      throw error;
    } finally {
      this.#creating.pop();
    }
  }
}
