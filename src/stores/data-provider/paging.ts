/** Windows and totals, from a back end that may cap the size of its pages and may not count. */
import type { Fields, ListReply } from './provider.ts';

/** Asks for one page of a query. The first is page 1. */
export type AskPage = (page: number, perPage: number) => Promise<ListReply>;

const totalIn = ({ total }: ListReply): number | undefined => (Number.isFinite(total) ? total : undefined);

/** Whether a query has more than `count` records. */
async function exceeds(ask: AskPage, count: number): Promise<boolean> {
  const { data, pageInfo } = await ask(Math.max(count, 1), 1);
  if (count === 0 || data.length === 0) return data.length > 0;
  if (pageInfo?.hasNextPage !== undefined) return pageInfo.hasNextPage;
  // Some back ends answer a page beyond the end with the last one.
  const [next] = (await ask(count + 1, 1)).data;
  return next !== undefined && next.id !== data[0]!.id;
}

/** Finds the last record by doubling and halving, from a count that the total is known to reach. */
async function searchTotal(ask: AskPage, atLeast: number): Promise<number> {
  let [low, high] = [atLeast, atLeast];
  while (await exceeds(ask, high)) {
    if (high > 2 ** 40) throw new Error('The data provider gives no total, and its pages never end.');
    [low, high] = [high + 1, high * 2 + 1];
  }
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (await exceeds(ask, middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Reads the lists of one resource, and remembers what it learns of them. */
export class Pager {
  /** The most records that the back end puts on a page. */
  #cap = Infinity;
  /** The longest page that it has given. */
  #longest = 0;
  /** The totals that had to be searched for, by filter. They are verified before each use. */
  readonly #totals = new Map<string, number>();

  async read(
    ask: AskPage,
    filter: Fields,
    offset: number,
    limit: number,
  ): Promise<{ records: Fields[]; total: number }> {
    const size = Math.min(Math.max(limit, 1), this.#cap);
    const skipped = offset - (offset % size);
    const records: Fields[] = [];
    let total: number | undefined;
    do {
      const page = (skipped + records.length) / size + 1;
      const reply = await ask(page, size);
      const { data, pageInfo } = reply;
      this.#longest = Math.max(this.#longest, data.length);
      const first = page > 1 && size > this.#longest ? await ask(1, size) : reply;
      // A back end that knows no pages gives all, each time.
      const isWhole =
        data.length > size || (first !== reply && data.length > 0 && data[0]!.id === first.data[0]?.id);
      if (isWhole) return { records: data.slice(offset, offset + limit), total: data.length };
      if (size > this.#longest) await this.#learnCap(ask, size, first);
      if (size > this.#cap) return this.read(ask, filter, offset, limit);
      for (const record of data) records.push(record);
      const isLast = data.length < size || pageInfo?.hasNextPage === false;
      // An empty page may lie far beyond the end.
      const reachedEnd = isLast && (records.length > 0 || skipped === 0);
      total = totalIn(reply) ?? (reachedEnd ? skipped + records.length : undefined);
      if (isLast) break;
    } while (skipped + records.length < Math.min(offset + limit, total ?? Infinity));
    total ??= await this.#count(
      ask,
      JSON.stringify(filter),
      records.length > 0 ? skipped + records.length : 0,
    );
    return { records: records.slice(offset - skipped, offset - skipped + limit), total };
  }

  /** A first page that is shorter than asked for, although more follows, is as long as pages get. */
  async #learnCap(ask: AskPage, size: number, first: ListReply): Promise<void> {
    const { length } = first.data;
    this.#longest = Math.max(this.#longest, length);
    if (length === 0 || length >= size) return;
    const total = totalIn(first);
    const hasMore =
      total === undefined ? (first.pageInfo?.hasNextPage ?? (await exceeds(ask, length))) : total > length;
    if (hasMore) this.#cap = length;
  }

  async #count(ask: AskPage, filter: string, atLeast: number): Promise<number> {
    const last = this.#totals.get(filter) ?? 0;
    const isReached = last > atLeast && (await exceeds(ask, last - 1));
    const total = await searchTotal(ask, isReached ? last : atLeast);
    if (this.#totals.size >= 100) this.#totals.clear();
    this.#totals.set(filter, total);
    return total;
  }
}
