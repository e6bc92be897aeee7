import { readFileSync } from 'node:fs';
import { createFilter, type FilterPattern, type Plugin, type ResolvedConfig } from 'vite';
import { attachFacts } from './attach-facts.ts';
import { reachableFiles } from './imports.ts';
import { lowerDecorators, mayHaveDecorators } from './lower-decorators.ts';
import { overlayScript, serveOverlay } from './overlay.ts';
import { Project } from './project.ts';

export interface PluginOptions {
  /** The files whose classes get type facts, as globs or patterns. By default all outside node_modules. */
  include?: FilterPattern;
}

const mayHaveClass = (code: string): boolean => /\bclass\b/.test(code);

/**
 * The Vite plugin. It attaches what the type checker knows to each class, and lowers decorators.
 *
 * @example
 * export default defineConfig({ plugins: [beanpath(), react()] });
 */
export function beanpath(options: PluginOptions = {}): Plugin {
  let config: ResolvedConfig;
  let isIncluded: (file: string) => boolean;
  let project: Project | undefined;
  /** For each compiled file, the files whose types went into its facts. */
  const typeSources = new Map<string, Set<string>>();

  const wantsFacts = (file: string): boolean => /(?<!\.d)\.[cm]?tsx?$/.test(file) && isIncluded(file);

  const start = (): Project =>
    new Project(config.root, (file) => wantsFacts(file) && mayHaveClass(readFileSync(file, 'utf8')));

  function stop(): void {
    project?.close();
    project = undefined;
  }

  return {
    name: 'beanpath',
    enforce: 'pre',

    configResolved(resolved) {
      config = resolved;
      isIncluded = createFilter(options.include, /\/node_modules\//, { resolve: config.root });
    },

    transform: {
      filter: {
        id: { include: /^[^\0?]*\.[cm]?[jt]sx?(\?|$)/, exclude: [/\/node_modules\//, /[?&](raw|url)\b/] },
        code: 'class',
      },
      handler(code, id) {
        const file = id.split('?')[0]!;
        const needsFacts = wantsFacts(file) && mayHaveClass(code);
        const needsLowering = mayHaveDecorators(code);
        if (!needsFacts && !needsLowering) return null;
        project ??= start();
        let text = code;
        if (needsFacts) {
          const source = project.open(file, code);
          const experimentalDecorators = project.optionsFor(file).experimentalDecorators ?? false;
          text = attachFacts(source, {
            root: config.root,
            places: config.command === 'serve' || !config.isProduction,
            experimentalDecorators,
          });
          if (config.command === 'serve' || this.meta.watchMode)
            typeSources.set(file, reachableFiles(file, source.program));
          if (config.command === 'build')
            for (const other of typeSources.get(file) ?? []) this.addWatchFile(other);
        }
        const output = needsLowering ? lowerDecorators(project, file, text, code) : { code: text, map: null };
        // A class announces itself as its module runs, so the module must survive tree shaking.
        return { ...output, moduleSideEffects: needsFacts || undefined };
      },
    },

    watchChange(file, { event }) {
      if (/tsconfig.*\.json$/.test(file)) stop();
      project?.notify(file, ({ create: 'created', update: 'changed', delete: 'deleted' } as const)[event]);
    },

    // A file that holds only types is not in Vite's module graph, yet other files' facts depend on it.
    hotUpdate({ file, modules }) {
      const dependents = [...typeSources]
        .filter(([compiled, sources]) => compiled !== file && sources.has(file))
        .flatMap(([compiled]) => [...(this.environment.moduleGraph.getModulesByFile(compiled) ?? [])]);
      return dependents.length > 0 ? [...modules, ...dependents] : undefined;
    },

    // Our own dependency is marked "use client", which means nothing to a bundle and which the user cannot change.
    onLog: (_level, { code, message }) =>
      !(code === 'MODULE_LEVEL_DIRECTIVE' && message.includes('@tanstack/')),

    configureServer: serveOverlay,
    transformIndexHtml: (_html, { server }) => (server ? [overlayScript(config.base)] : []),
    closeBundle: stop,
  };
}
