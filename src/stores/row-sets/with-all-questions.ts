import type { Column, Columns, Store, Table } from '../../data/store.ts';
import { onceForEach } from '../../model/once-for-each.ts';

const fallback = (): Promise<typeof import('./in-memory.ts')> => import('./in-memory.ts');

/** A store that lacks `aggregate` holds a decimal as the text that it is. */
function asText(columns: Columns, known = new Map<Columns, Columns>()): Columns {
  if (known.has(columns)) return known.get(columns)!;
  const copy = new Map<string, Column>();
  known.set(columns, copy);
  function convert(column: Column): Column {
    if (column.type === 'list') return { ...column, item: convert(column.item) };
    if (column.type === 'part') return { ...column, columns: asText(column.columns, known) };
    return column.type === 'decimal' ? { type: 'string' } : column;
  }
  for (const [name, column] of columns) copy.set(name, convert(column));
  return copy;
}

/** A store that answers every question: itself or, for one that lacks `aggregate`, with the help of memory. */
export const withAllQuestions = onceForEach((store: Store): Store => {
  if (store.aggregate) return store;
  const tables = new Map<string, Table>();
  const added: Partial<Store> = {
    open(opened) {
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
