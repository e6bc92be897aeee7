/** How a process hears of the commits of others. */
import { type RawBuilder, sql } from 'kysely';
import type { Client } from 'pg';
import { fromJson, toJson } from '../../data/records/json.ts';
import type { Address } from '../../data/store.ts';

type Emit = (changed: readonly Address[] | undefined) => void;

/** A notification holds less than 8,000 bytes, so that of a large commit says only that anything may have changed. */
export function notification(changed: readonly Address[]): RawBuilder<unknown> {
  const text = changed.length > 200 ? '' : JSON.stringify(toJson(changed));
  return sql`select pg_notify('beanpath', ${Buffer.byteLength(text) < 7900 ? text : ''})`;
}

export async function watchPostgres(newClient: () => Client, emit: Emit): Promise<() => Promise<void>> {
  let client: Client;
  let timer: NodeJS.Timeout | undefined;
  let isStopped = false;
  async function connect(): Promise<void> {
    client = newClient().on('error', () => undefined);
    await client.connect();
    client.on('notification', ({ payload }) =>
      emit(
        payload?.startsWith('[{"table"')
          ? (fromJson(JSON.parse(payload)) as unknown as Address[])
          : undefined,
      ),
    );
    await client.query('listen beanpath');
    client.once('end', reconnect);
  }
  function reconnect(): void {
    if (!isStopped) timer = setTimeout(() => void connect().then(() => emit(undefined), reconnect), 1000);
  }
  await connect();
  return async () => {
    isStopped = true;
    clearTimeout(timer);
    await client.end();
  };
}

/** SQLite's data version moves whenever another connection commits. */
export function watchSqlite(dataVersion: () => unknown, emit: Emit): () => void {
  let seen = dataVersion();
  const timer = setInterval(() => {
    const before = seen;
    try {
      seen = dataVersion();
    } catch {
      // Another program has locked the whole file. The next look will tell what it has done.
    }
    if (seen !== before) emit(undefined);
  }, 500).unref();
  return () => clearInterval(timer);
}
