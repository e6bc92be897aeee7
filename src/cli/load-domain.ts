import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type { Plugin } from 'vite';
import { type Domain, domainOf } from '../app/domain-file.ts';
import type { Runtime } from '../app/runtime/runtime.ts';
import { packageFolder } from '../compiler/own-package.ts';
import { shortName, SourceError } from '../compiler/project.ts';
import { existingFile, withSource } from '../compiler/source/open-source.ts';
import { classesLoaded } from '../model/facts/facts.ts';
import { messageOf } from '../model/text/language.ts';
import type { ServerOptions } from '../server/create-server.ts';
import type { Flags } from './command.ts';
import { locationsFor } from './locations.ts';
import { baseConfig } from './vite-setup.ts';

const shared = Symbol.for('beanpath.shared');

/** Hands the domain this process's own copy of a package, so that both see the same decorators and classes. */
function sharePackages(file: string): Plugin {
  const modules = ((globalThis as Record<symbol, Map<string, object> | undefined>)[shared] ??= new Map());
  const isShared = packageFolder('zod', file) ? /^beanpath(\/|$)/ : /^(beanpath|zod)(\/|$)/;
  return {
    name: 'beanpath:share',
    enforce: 'pre',
    resolveId: (id) => (isShared.test(id) ? `\0shared:${id}` : undefined),
    async load(id) {
      if (!id.startsWith('\0shared:')) return undefined;
      const name = id.slice('\0shared:'.length);
      modules.set(name, (await import(/* @vite-ignore */ name)) as object);
      const exports = Object.keys(modules.get(name)!).map(
        (key, index) => `const v${index} = own.${key}; export { v${index} as ${key} };`,
      );
      return [
        `const own = globalThis[Symbol.for('${shared.description}')].get(${JSON.stringify(name)});`,
        ...exports,
      ].join('\n');
    },
  };
}

/** An error of loading as one line, led by the first place in the user's own files. */
function placed(error: unknown, file: string): SourceError {
  const message = stripVTControlCharacters(messageOf(error)).split('\n')[0]!;
  if (/^[^\s:]+:\d+/.test(message)) return new SourceError(message, { cause: error });
  const frames = (error instanceof Error ? (error.stack ?? '') : '').matchAll(
    /^\s+at (?:.*\()?((?:\/|[A-Z]:)[^()]*\.[cm]?tsx?):(\d+)/gm,
  );
  const [, where = file, line] = [...frames].find(([, name]) => !name!.includes('node_modules')) ?? [];
  return new SourceError(`${shortName(process.cwd(), where)}${line ? `:${line}` : ''}: ${message}`, {
    cause: error,
  });
}

export type LoadModule = (file: string) => Promise<Record<string, unknown>>;

/** Runs a domain file in this process, with type facts, for the length of `work`. */
export async function withDomain<T>(
  given: string,
  work: (domain: Domain, load: LoadModule) => T | Promise<T>,
): Promise<T> {
  const file = existingFile(given);
  const { createServer, createServerModuleRunner, mergeConfig } = await import('vite');
  const server = await createServer(
    mergeConfig(await baseConfig(file), {
      logLevel: 'silent',
      plugins: [sharePackages(file)],
      ssr: { noExternal: ['beanpath', ...(packageFolder('zod', file) ? [] : ['zod'])] },
      optimizeDeps: { noDiscovery: true },
      server: { middlewareMode: true, ws: false, watch: null },
    }),
  );
  const runner = createServerModuleRunner(server.environments.ssr, { hmr: false });
  const load: LoadModule = async (name) => {
    try {
      const exports = await runner.import<Record<string, unknown>>(existingFile(name));
      await classesLoaded();
      return exports;
    } catch (error) {
      // The compiler words a syntax error best.
      if (/\.[cm]?tsx?$/.test(name)) withSource(name, () => undefined);
      throw placed(error, path.resolve(name));
    }
  };
  try {
    return await work(domainOf(await load(file)), load);
  } finally {
    await runner.close();
    await server.close();
  }
}

/** The options of the app that a server runs: the domain, the server's own module, and the database. */
export function withServerOptions<T>(
  file: string,
  flags: Flags,
  work: (options: ServerOptions) => Promise<T>,
): Promise<T> {
  return withDomain(file, async ({ options }, load) => {
    const { sqlStore } = await import('../stores/sql/sql-store.ts');
    const name = flags.text('module');
    const own = name === undefined ? {} : await load(name);
    const modules = [...options.modules!, ...domainOf(own).options.modules!];
    if (name !== undefined && modules.length === options.modules!.length && !own.authenticate)
      throw new SourceError(`${name}: It must export a module as its default, or \`authenticate\`.`);
    if (options.entities!.length + modules.length === 0)
      throw new SourceError(`${file}: It exports no entity, and no module as its default.`);
    return work({
      ...options,
      modules,
      authenticate: own.authenticate as ServerOptions['authenticate'],
      store: sqlStore(...(await locationsFor({ ...options, modules }, flags))),
    });
  });
}

/** Starts the server's app without its seed, which would get in the way of imported records, for the length of `work`. */
export function withRuntime<T>(
  file: string,
  flags: Flags,
  work: (runtime: Runtime) => Promise<T>,
): Promise<T> {
  return withServerOptions(file, flags, async (options) => {
    const { serverRuntime } = await import('../server/server-runtime.ts');
    // Standard output may be the exported file, and the command words its own failure.
    const runtime = serverRuntime({
      ...options,
      seed: undefined,
      config: { 'log.level': 'warn', 'log.beanpath': 'silent' },
    });
    await runtime.start();
    return work(runtime).finally(() => runtime.stop());
  });
}
