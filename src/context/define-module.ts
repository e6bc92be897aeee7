import { configOf } from './config.ts';
import type { Injector } from './injector.ts';
import { moduleSupport } from './module-support.ts';
import type { Module, ModuleOptions } from './module.ts';

/** Modules after their imports, each once. */
function inOrder(listed: readonly Module[], isWanted: (module: Module) => boolean): Module[] {
  const byName = new Map<string, Module>();
  const ordered: Module[] = [];
  function visit(module: Module | undefined, chain: readonly string[]): void {
    if (module?.kind !== 'module') {
      const where = chain.length > 0 ? `An import of the module ${chain.at(-1)}` : "One of the app's modules";
      throw new TypeError(`${where} was not made by defineModule(). Is there a circular import?`);
    }
    const { name, imports = [] } = module;
    if (byName.has(name) && byName.get(name) !== module)
      throw new Error(`Two modules are named ${name}. Rename one.`);
    if (chain.includes(name)) throw new Error(`Modules import each other: ${[...chain, name].join(' → ')}.`);
    if (byName.has(name) || !isWanted(module)) return;
    byName.set(name, module);
    for (const imported of imports) visit(imported, [...chain, name]);
    ordered.push(module);
  }
  for (const module of listed) visit(module, []);
  return ordered;
}

/** Every module that could be loaded, since a condition may read the keys of any. */
function reachable(listed: readonly Module[]): Set<Module> {
  const found = new Set(listed);
  for (const module of found) for (const imported of module?.imports ?? []) found.add(imported);
  return found;
}

function load(listed: readonly Module[], injector: Injector): Module[] {
  const config = configOf(injector);
  config.declare([...reachable(listed)].filter(Boolean));
  const modules = inOrder(listed, ({ when = true }) =>
    typeof when === 'function' ? when({ get: (key) => config.find(key)?.value }) : when,
  );
  config.require(modules);
  for (const { name, providers = [] } of modules)
    for (const provider of providers) injector.register(provider, name);
  return modules;
}

/**
 * Bundles entities, services, configuration and hooks. An app is a list of modules.
 *
 * @example
 * const sales = defineModule({ name: 'sales', imports: [catalog], entities: [Invoice], providers: [Taxes] });
 */
export function defineModule(options: ModuleOptions): Module {
  if (typeof options?.name !== 'string' || options.name === '') throw new TypeError('A module needs a name.');
  moduleSupport.load = load;
  return Object.freeze({ ...options, kind: 'module' });
}
