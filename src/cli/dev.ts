import path from 'node:path';
import { ownRoot } from '../compiler/own-package.ts';
import { existingFile, withSource } from '../compiler/source/open-source.ts';
import type { Command } from './command.ts';
import { scratchFolder } from './scratch-folder.ts';
import { baseConfig, fingerprint, pageConfig, pageEntry, pageHtml } from './vite-setup.ts';

/** Bundled together up front, so that the page gets one copy of each and never reloads to find another. */
const packages = [
  'beanpath',
  'beanpath/page',
  'beanpath/react',
  'react',
  'react/jsx-dev-runtime',
  'zod',
  'zod/mini',
];

export const dev: Command = {
  usage: '<domain>',
  summary: 'Open an admin for a domain file, with its data in the browser',
  flags: {
    port: { value: 'number', help: 'By default 5173, or the next that is free' },
    host: { value: 'address', help: 'By default localhost' },
    'no-open': { help: 'Do not open a browser' },
  },
  async run([given], flags) {
    const [file, port] = [existingFile(given!), flags.port()];
    if (/\.[cm]?tsx?$/.test(file)) withSource(file, () => undefined);
    const { createServer, mergeConfig } = await import('vite');
    const base = await baseConfig(file);
    const store = `indexedDbStore(${JSON.stringify(`${path.parse(file).name}-${fingerprint(file)}`)})`;
    const server = await createServer(
      mergeConfig(mergeConfig(base, pageConfig(file, store)), {
        logLevel: 'warn',
        cacheDir: scratchFolder().path,
        optimizeDeps: { entries: [], include: packages },
        server: {
          port,
          strictPort: Boolean(port),
          host: flags.text('host'),
          open: process.stdout.isTTY && !flags.has('no-open'),
          fs: { allow: [base.root!, ownRoot()] },
        },
      }),
    );
    server.middlewares.use((request, response, next) => {
      if (request.url?.split('?')[0] !== '/') return next();
      server
        .transformIndexHtml('/', pageHtml(pageEntry))
        .then((html) => response.setHeader('content-type', 'text/html').end(html), next);
    });
    try {
      await server.listen();
    } catch (error) {
      await server.close();
      throw error;
    }
    console.log(
      `The admin for ${given} is at ${server.resolvedUrls!.local[0] ?? server.resolvedUrls!.network[0]}`,
    );
  },
};
