import type { Catalog } from '../catalog.ts';
import { addressText, groupBy, linksIn } from '../records/stored-values.ts';
import type { Address, Row, Store } from '../store.ts';

export interface TableRow {
  table: string;
  row: Row;
}

export interface RowSource extends Pick<Store, 'get'> {
  /** The rows at some addresses, with as much of what they lead to as can be had at once. */
  getOnward?(addresses: readonly Address[]): Promise<readonly TableRow[]>;
}

/** One request for each table. */
export async function getAll(source: RowSource, addresses: readonly Address[]): Promise<TableRow[]> {
  const requests = [...groupBy(addresses, ({ table }) => table)].map(async ([table, group]) => {
    const rows = await source.get(
      table,
      group.map(({ key }) => key),
    );
    return rows.map((row) => ({ table, row }));
  });
  return (await Promise.all(requests)).flat();
}

/** Fetches all that some rows refer to, and what that refers to, a step at a time. */
export async function fetchClosure(
  first: readonly TableRow[],
  catalog: Catalog,
  source: RowSource,
  isLoaded: (address: string) => boolean,
): Promise<TableRow[]> {
  const addressOf = ({ table, row }: TableRow): string => addressText({ table, key: row.key });
  const fetched = new Set(first.map(addressOf));
  const asked = new Set<string>();
  const isMissing = (address: string): boolean => !fetched.has(address) && !isLoaded(address);
  const all = [...first];
  for (let done = 0; done < all.length;) {
    const wanted: Address[] = [];
    for (; done < all.length; done++) {
      const { table, row } = all[done]!;
      const computed = row.data.$view ? catalog.linksInTagged(row.data.$view) : [];
      for (const link of [...linksIn(row.data, catalog.get(table).table.columns), ...computed]) {
        const address = addressText(link);
        if (!asked.has(address) && isMissing(address)) wanted.push({ table: link.table, key: link.key });
        asked.add(address);
      }
    }
    if (wanted.length === 0) break;
    for (const each of await (source.getOnward?.(wanted) ?? getAll(source, wanted))) {
      if (isMissing(addressOf(each))) all.push(each);
      fetched.add(addressOf(each));
    }
  }
  return all;
}
