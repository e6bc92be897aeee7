import { readFileSync } from 'node:fs';
import type https from 'node:https';
import { existingFile } from '../compiler/source/open-source.ts';
import type { ServerOptions } from '../server/create-server.ts';
import { type Command, type Flags, UsageError } from './command.ts';
import { appFlags } from './database-flags.ts';
import { withServerOptions } from './load-domain.ts';
import { buildPage } from './serving/build-page.ts';
import { listenUntilSignal } from './serving/listen.ts';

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

/** The flag that leads `beanpath user` to the accounts. A URL is not repeated, since it may hold a password. */
function accountFlags(flags: Flags): string {
  return ['db', 'own-db']
    .filter((name) => flags.has(name))
    .map((name) => ` --${name} ${flags.text(name)!.includes('://') ? '<the same URL>' : flags.text(name)}`)
    .join('');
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
    const address = {
      host: flags.text('host') ?? '127.0.0.1',
      port: flags.port() ?? 3000,
      tls: tlsIn(flags),
    };
    const actionTimeout = actionTimeoutIn(flags);
    process.env.NODE_ENV ??= 'production';
    const files = await buildPage(existingFile(given!));
    const { createServer } = await import('../server/create-server.ts');
    await withServerOptions(given!, flags, async (options) => {
      const server = await createServer({ ...options, actionTimeout });
      try {
        const hint = (await hasNoUsers(options))
          ? `\nNobody can sign in yet. Add the first user with:\n  npx beanpath user add ${given} you@example.com --role admin${accountFlags(flags)}`
          : '';
        await listenUntilSignal(server, files, address, (url) =>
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
