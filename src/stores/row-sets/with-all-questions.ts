import type { Store, Table } from '../../data/store.ts';
import { onceForEach } from '../../model/once-for-each.ts';

const fallback = (): Promise<typeof import('./in-memory.ts')> => import('./in-memory.ts');

/** A store that answers every question: itself or, for one that lacks `aggregate`, with the help of memory. */
export const withAllQuestions = onceForEach((store: Store): Store => {
  if (store.aggregate) return store;
  const tables = new Map<string, Table>();
  const added: Partial<Store> = {
    async open(opened) {
      const { asText } = await fallback();
      for (const table of opened) tables.set(table.name, table);
      return store.open(
        store.basic ? opened : opened.map((table) => ({ ...table, columns: asText(table.columns) })),
      );
    },
    find: async (table, query, signal) => (await fallback()).find(store, tables, table, query, signal),
    aggregate: async (table, query) => (await fallback()).aggregate(store, tables, table, query),
  };
  return new Proxy(added as Store, {
    get(own, name) {
      const value: unknown = Object.hasOwn(own, name) ? Reflect.get(own, name) : Reflect.get(store, name);
      return typeof value === 'function' ? value.bind(store) : value;
    },
  });
});
