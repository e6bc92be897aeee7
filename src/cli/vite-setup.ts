import { createHash } from 'node:crypto';
import path from 'node:path';
import type { InlineConfig, Plugin } from 'vite';
import { ownRoot, packageFolder } from '../compiler/own-package.ts';

/** A short name that differs from one domain file to the next. */
export const fingerprint = (file: string): string =>
  createHash('sha256').update(file).digest('hex').slice(0, 12);

/** Vite as the commands use it: with the plugin, and with none of the folder's own configuration. */
export async function baseConfig(file: string): Promise<InlineConfig> {
  const { beanpath } = await import('../compiler/plugin.ts');
  const isBelow = !path.relative(process.cwd(), file).startsWith('..');
  return {
    root: isBelow ? process.cwd() : path.dirname(file),
    configFile: false,
    envDir: false,
    publicDir: false,
    appType: 'custom',
    plugins: [
      beanpath({ include: new RegExp(`^(?!${path.join(ownRoot(), 'dist').replace(/\W/g, '\\$&')})`) }),
    ],
    resolve: { tsconfigPaths: true },
    css: { postcss: {} },
  };
}

export const pageEntry = '/@beanpath/page.js';

export const pageHtml = (script: string): string => `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8" />
    <meta name="viewport" content="width=device-width, initial-scale=1" />
    <meta name="color-scheme" content="light dark" />
    <link rel="icon" href="data:," />
    <title>Admin</title>
  </head>
  <body>
    <div id="root"></div>
    <script type="module" src="${script}"></script>
  </body>
</html>
`;

/**
 * A page that shows a domain file, with the packages that its folder may lack.
 * `store` is the call that makes its store, such as `indexedDbStore("shop")`.
 */
export function pageConfig(file: string, store: string): InlineConfig {
  const built = (name: string): string => path.join(ownRoot(), 'dist', name);
  const entry: Plugin = {
    name: 'beanpath:page',
    resolveId: (id) => (id === pageEntry ? `\0${id}` : undefined),
    load: (id) =>
      id === `\0${pageEntry}`
        ? `import { ${store.split('(')[0]} } from 'beanpath';
import { showDomain } from 'beanpath/page';
import * as domain from ${JSON.stringify(file)};
showDomain(domain, ${store});`
        : undefined,
  };
  return {
    plugins: [entry],
    resolve: {
      alias: [
        { find: /^beanpath$/, replacement: built('index.js') },
        { find: /^beanpath\/page$/, replacement: built('cli/page.js') },
        { find: /^beanpath\/(\w+)$/, replacement: built('entries/$1.js') },
        ...['react', 'react-dom', 'zod'].map((name) => ({
          find: new RegExp(`^${name}(?=/|$)`),
          replacement: (name === 'zod' ? packageFolder(name, file) : undefined) ?? packageFolder(name)!,
        })),
      ],
    },
  };
}
