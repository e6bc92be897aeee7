import type { Catalog } from '../catalog.ts';
import { addressText, groupBy, linksIn } from '../records/stored-values.ts';
import type { Address, Row } from '../store.ts';
import type { Reader } from '../turns/reads.ts';

export interface TableRow {
  table: string;
  row: Row;
}

/** Fetches all that some rows refer to, and what that refers to: one request a table at each step. */
export async function fetchClosure(
  first: readonly TableRow[],
  catalog: Catalog,
  store: Reader,
  isLoaded: (address: string) => boolean,
): Promise<TableRow[]> {
  const asked = new Set(first.map(({ table, row }) => addressText({ table, key: row.key })));
  let all: TableRow[] = [];
  for (let step = first; step.length > 0;) {
    all = all.concat(step);
    const wanted: Address[] = [];
    for (const { table, row } of step) {
      const computed = row.data.$view ? catalog.linksInTagged(row.data.$view) : [];
      for (const link of [...linksIn(row.data, catalog.get(table).table.columns), ...computed]) {
        const address = addressText(link);
        if (!asked.has(address) && !isLoaded(address)) wanted.push(link);
        asked.add(address);
      }
    }
    const requests = [...groupBy(wanted, (link) => link.table)].map(async ([table, links]) => {
      const rows = await store.get(
        table,
        links.map((link) => link.key),
      );
      return rows.map((row) => ({ table, row }));
    });
    step = (await Promise.all(requests)).flat();
  }
  return all;
}
