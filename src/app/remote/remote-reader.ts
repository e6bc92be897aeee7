import type { RowSource, TableRow } from '../../data/session/fetch-closure.ts';
import type { Page, Row, Store } from '../../data/store.ts';
import { limits } from './protocol.ts';

type Send = <Reply>(route: string, body: unknown, signal?: AbortSignal) => Promise<Reply>;

async function inChunks<T, Found>(
  items: readonly T[],
  size: number,
  read: (chunk: T[]) => Promise<Found[]>,
): Promise<Found[]> {
  let found: Found[] = [];
  for (let start = 0; start < items.length; start += size)
    found = found.concat(await read(items.slice(start, start + size)));
  return found;
}

/** Reads rows from a server, in as many requests as its limits ask for. */
export function remoteReader(send: Send): Required<RowSource> & Pick<Store, 'find'> {
  return {
    get: (entity, all) => inChunks(all, limits.pageSize, (keys) => send<Row[]>('get', { entity, keys })),
    getOnward: (all) =>
      inChunks(all, limits.closure, (addresses) => send<TableRow[]>('closure', { addresses })),
    async find(entity, { offset = 0, limit = Infinity, locale: _, ...query }, signal) {
      const rows: Row[] = [];
      for (;;) {
        const window = {
          offset: offset + rows.length,
          limit: Math.min(limit - rows.length, limits.pageSize),
        };
        const page = await send<Page>('find', { entity, ...query, ...window }, signal);
        rows.push(...page.rows);
        if (rows.length >= limit || page.rows.length < window.limit) return { rows, total: page.total };
      }
    },
  };
}
