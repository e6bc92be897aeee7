import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import http from 'node:http';
import https from 'node:https';
import type { AddressInfo } from 'node:net';
import type { Rolldown } from 'vite';
import { existingFile, withSource } from '../compiler/source/open-source.ts';
import type { Server, ServerOptions } from '../server/create-server.ts';
import { type Command, type Flags, UsageError } from './command.ts';
import { appFlags } from './database-flags.ts';
import { withServerOptions } from './load-domain.ts';
import { baseConfig, pageConfig, pageEntry, pageHtml } from './vite-setup.ts';

/** The admin's page and scripts, by their address. */
async function buildPage(file: string): Promise<Map<string, string | Uint8Array>> {
  const { build, mergeConfig } = await import('vite');
  const own = {
    logLevel: 'silent',
    base: './',
    build: { write: false, rolldownOptions: { input: { admin: pageEntry } } },
  };
  const { output } = (await build(
    mergeConfig(mergeConfig(await baseConfig(file), pageConfig(file, 'serverStore("api")')), own),
  ).catch((error: unknown) => {
    if (/\.[cm]?tsx?$/.test(file)) withSource(file, () => undefined);
    throw error;
  })) as Rolldown.RolldownOutput;
  const files = output.map(
    (each) => [`/${each.fileName}`, each.type === 'chunk' ? each.code : each.source] as const,
  );
  return new Map([...files, ['/', pageHtml(output[0].fileName)]]);
}

function tlsIn(flags: Flags): https.ServerOptions | undefined {
  const [cert, key] = [flags.text('tls-cert'), flags.text('tls-key')];
  if (!cert !== !key) throw new UsageError('--tls-cert and --tls-key go together.');
  return cert && key
    ? { cert: readFileSync(existingFile(cert)), key: readFileSync(existingFile(key)) }
    : undefined;
}

function actionTimeoutIn(flags: Flags): number | undefined {
  const text = flags.text('action-timeout');
  if (text === undefined) return undefined;
  if (/^\d*\.?\d+$/.test(text) && Number(text) > 0) return Number(text);
  throw new UsageError(`--action-timeout must be a number of seconds above 0, not "${text}".`);
}

async function hasNoUsers({ store, authenticate }: ServerOptions): Promise<boolean> {
  const [{ Accounts }, { databaseOf }] = await Promise.all([
    import('../server/accounts.ts'),
    import('../stores/sql/sql-store.ts'),
  ]);
  return !authenticate && (await (await Accounts.open(databaseOf(store)())).list()).length === 0;
}

async function listenUntilSignal(
  server: Server,
  files: Map<string, string | Uint8Array>,
  flags: Flags,
  greet: (url: string) => void,
): Promise<void> {
  const [{ getRequestListener }, { siteOf }] = await Promise.all([
    import('@hono/node-server'),
    import('../server/http/site.ts'),
  ]);
  const [site, tls, host] = [siteOf(files), tlsIn(flags), flags.text('host') ?? '127.0.0.1'];
  const listener = getRequestListener(
    (request, bindings) =>
      new URL(request.url).pathname.startsWith('/api/') ? server.fetch(request, bindings) : site(request),
    { overrideGlobalObjects: false },
  );
  const handle: http.RequestListener = (request, response) => void listener(request, response);
  const listening = (tls ? https.createServer(tls, handle) : http.createServer(handle)).listen(
    flags.port() ?? 3000,
    host,
  );
  await once(listening, 'listening');
  const signal = Promise.race(['SIGINT', 'SIGTERM'].map((name) => once(process, name)));
  greet(
    `${tls ? 'https' : 'http'}://${host.includes(':') ? `[${host}]` : host}:${(listening.address() as AddressInfo).port}/`,
  );
  await signal;
  const closed = once(listening.close(), 'close');
  await server.close();
  listening.closeIdleConnections();
  // The last replies get a moment to leave.
  setTimeout(() => listening.closeAllConnections(), 1000).unref();
  await closed;
}

export const serve: Command = {
  usage: '<domain>',
  summary: 'Serve the admin and its API, on a database, with the rules enforced there',
  flags: {
    ...appFlags,
    port: { value: 'number', help: 'By default 3000' },
    host: { value: 'address', help: 'By default 127.0.0.1, which only this machine can reach' },
    'tls-cert': { value: 'file', help: 'Serves HTTPS with this certificate' },
    'tls-key': { value: 'file', help: 'Its private key' },
    'action-timeout': {
      value: 'seconds',
      help: 'Rolls back an action that shows no progress for so long. By default 900',
    },
  },
  async run([given], flags) {
    void [flags.port(), tlsIn(flags)];
    const actionTimeout = actionTimeoutIn(flags);
    process.env.NODE_ENV ??= 'production';
    const files = await buildPage(existingFile(given!));
    const { createServer } = await import('../server/create-server.ts');
    await withServerOptions(given!, flags, async (options) => {
      const server = await createServer({ ...options, actionTimeout });
      try {
        const database = flags.text('db')?.includes('://')
          ? ' --db <the same URL>'
          : flags.has('db')
            ? ` --db ${flags.text('db')}`
            : '';
        const hint = (await hasNoUsers(options))
          ? `\nNobody can sign in yet. Add the first user with:\n  npx beanpath user add ${given} you@example.com --role admin${database}`
          : '';
        await listenUntilSignal(server, files, flags, (url) =>
          console.log(`The admin for ${given} is at ${url}${hint}`),
        );
      } finally {
        await server.close();
      }
    });
    // An action that ran out of time may still hold a timer or a socket.
    setTimeout(() => process.exit(), 1000).unref();
  },
};
