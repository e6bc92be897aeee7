import { listeners } from '../../data/listeners.ts';
import type { Address, Store } from '../../data/store.ts';
import type { memoryTables } from './memory-tables.ts';

/**
 * A store that lives as long as the page or process. It is the default.
 *
 * @example
 * createApp({ entities: [Order], store: memoryStore() });
 */
export function memoryStore(): Store {
  const changed = listeners<readonly Address[] | undefined>();
  let loading: Promise<ReturnType<typeof memoryTables>> | undefined;
  // As the default, this is in every bundle, so its workings load only where it is used.
  const tables = (): NonNullable<typeof loading> =>
    (loading ??= import('./memory-tables.ts').then((module) => module.memoryTables(changed.emit)));
  return {
    open: async (opened) => (await tables()).open(opened),
    isNew: async () => (await tables()).isNew(),
    get: async (table, keys) => (await tables()).get(table, keys),
    find: async (table, query) => (await tables()).find(table, query),
    aggregate: async (table, query) => (await tables()).aggregate(table, query),
    commit: async (commit) => (await tables()).commit(commit),
    areTaken: async (table, rule, records) => (await tables()).areTaken(table, rule, records),
    reserveKeys: async (table, count) => (await tables()).reserveKeys(table, count),
    history: async (of) => (await tables()).history(of),
    subscribe: changed.subscribe,
    async close() {},
  };
}
