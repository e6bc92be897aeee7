import { InjectionError, type Injector } from './injector.ts';
import { currentScope, type Scope, scopeOf } from './scope.ts';
import type { Constructor, Request } from './token.ts';

/** An app that objects made with a plain `new` may belong to. */
export interface Home {
  injector: Injector;
  classes: readonly Constructor[];
  state: 'created' | 'running' | 'stopped';
}

let homes: WeakRef<Home>[] = [];

/** A running app stays alive even if nothing else holds on to it. */
const running = new Set<Home>();

/** Tests follow one another, and one that fails may never stop its app. */
let newestTestApp: Home | undefined;

export function setHomeState(home: Home, state: Home['state']): void {
  home.state = state;
  homes = homes.filter((ref) => ref.deref() && ref.deref()!.state !== 'stopped');
  if (state !== 'stopped' && !homes.some((ref) => ref.deref() === home)) homes.push(new WeakRef(home));
  if (home.injector.setup.isIsolated && state === 'created') newestTestApp = home;
  if (state === 'running') running.add(home);
  else running.delete(home);
}

/** The one app that an unbound object can belong to. With several, nothing is guessed. */
function homeFor(object: object, asker: string): Scope {
  if (newestTestApp && newestTestApp === homes.at(-1)?.deref()) return newestTestApp.injector.root;
  const alive = homes.flatMap((ref) => ref.deref() ?? []);
  const listing = alive.filter(({ classes }) =>
    classes.some((type) => object === type || object instanceof type),
  );
  const possible = listing.length > 0 ? listing : alive;
  const started = possible.filter((home) => home.state === 'running');
  const [home, another] = started.length > 0 ? started : possible;
  if (home && !another) return home.injector.root;
  throw new InjectionError(
    home
      ? `${asker} could belong to several apps. Say which with app.wire(object).`
      : `${asker} cannot be injected, since there is no app. Create one with createApp() first.`,
  );
}

/** Services that were given to objects, so that each keeps its own prototype-scoped instances. */
const given = new WeakMap<object, Map<string, { scope: Scope | undefined; value: unknown }>>();

function keep(object: object, member: string, scope: Scope | undefined, value: unknown): void {
  given.set(object, (given.get(object) ?? new Map()).set(member, { scope, value }));
}

/** The accessor that an injected field becomes. It finds its service when it is read, so the order of creation is free. */
export function injectedField(
  member: string,
  request: Request,
  classNameOf: (object: object) => string,
): PropertyDescriptor {
  return {
    configurable: true,
    enumerable: false,
    get(this: object): unknown {
      const known = given.get(this)?.get(member);
      if (known && !known.scope) return known.value;
      const asker = `${classNameOf(this)}.${member}`;
      const own = scopeOf(this);
      const active = currentScope();
      // An object of the app at large, such as a singleton, joins the work that is calling it.
      const joins = !own || (own === own.injector.root && active?.injector === own.injector);
      const scope = (joins ? active : own) ?? homeFor(this, asker);
      if (scope.locals.has(request.key)) return scope.resolve(request, asker);
      const base = own ?? scope.injector.root;
      if (known?.scope === base) return known.value;
      const value = base.resolve(request, asker);
      // A singleton is asked for each time, since a restart of the app replaces it.
      if (base.injector.isFresh(request)) keep(this, member, base, value);
      return value;
    },
    set(this: object, value: unknown): void {
      if (value !== undefined) keep(this, member, undefined, value);
    },
  };
}
