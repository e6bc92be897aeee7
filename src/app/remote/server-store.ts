import type { StoreGroup } from '../../data/store-query.ts';
import type { Page, Revision, Row, Store } from '../../data/store.ts';
import { Refusal } from '../../model/text/language.ts';
import { serverLinkKey } from '../runtime/server-link.ts';
import { backendKey, type Workspace } from '../work/workspace.ts';
import { Connection } from './connection.ts';
import { limits } from './protocol.ts';
import { RemoteBackend } from './remote-backend.ts';

export interface ServerStoreOptions {
  /** Takes the place of the global `fetch`, to add a header, say. Live updates are sent cookies only. */
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
}

/**
 * The browser's side of a beanpath server. Saves and actions are carried out there, under its rules.
 *
 * @example
 * createApp({ entities: [Order], store: serverStore('/api') });
 */
export function serverStore(url: string, options: ServerStoreOptions = {}): Store {
  const connection = new Connection(url, options.fetch ?? ((address, init) => fetch(address, init)));
  const { status } = connection;
  const store: Store = {
    name: url,
    async open() {
      await connection.identify().catch(async (error: unknown) => {
        // Outside a browser, nobody could sign in meanwhile.
        if (status.getState().phase !== 'signedOut' || typeof document === 'undefined') throw error;
        await new Promise<void>((resolve) => {
          const stop = status.subscribe(({ user }) => user && resolve(stop()));
        });
      });
      connection.watch();
    },
    isNew: async () => false,
    async get(entity, keys) {
      const rows: Row[] = [];
      for (let start = 0; start < keys.length; start += limits.pageSize)
        rows.push(
          ...(await connection.send<Row[]>('get', {
            entity,
            keys: keys.slice(start, start + limits.pageSize),
          })),
        );
      return rows;
    },
    async find(entity, { offset = 0, limit = Infinity, locale: _, ...query }, signal) {
      const rows: Row[] = [];
      for (;;) {
        const window = {
          offset: offset + rows.length,
          limit: Math.min(limit - rows.length, limits.pageSize),
        };
        const page = await connection.send<Page>('find', { entity, ...query, ...window }, signal);
        rows.push(...page.rows);
        if (rows.length >= limit || page.rows.length < window.limit) return { rows, total: page.total };
      }
    },
    aggregate: (entity, { locale: _, ...query }) =>
      connection.send<StoreGroup[]>('aggregate', { entity, ...query }),
    commit: () =>
      Promise.reject(new Error('A server takes no raw commits. Save through a repository or an action.')),
    reserveKeys: () => Promise.reject(new Refusal('Save the new record that this one refers to first.')),
    history: async (of) =>
      'note' in of ? [] : connection.send<Revision[]>('history', { entity: of.table, key: of.key }),
    subscribe: connection.changed.subscribe,
    close: async () => connection.unwatch(),
  };
  return Object.assign(store, {
    [serverLinkKey]: connection,
    [backendKey]: (work: Workspace) => new RemoteBackend(connection, work),
  });
}
