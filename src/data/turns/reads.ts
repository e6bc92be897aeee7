import { Refusal } from '../../model/text/language.ts';
import { type Key, keyText } from '../../model/values/record-key.ts';
import type { StoreAggregate, StoreGroup } from '../store-query.ts';
import type { Page, Row, Store, StoreQuery } from '../store.ts';

/** Work gave up its turn, and others changed what it had read. It names no record, since its user may not see that. */
export class OvertakenError extends Refusal {
  constructor() {
    super('Someone else changed the data while this was running, so nothing was saved. Try again.');
  }
}

export type Reader = Pick<Store, 'get' | 'find' | 'aggregate'>;

const summaryOf = ({ rows, total }: Page): string =>
  JSON.stringify([total, rows.map(({ key, version }) => [keyText(key), version])]);

/** The last digits of a sum of fractions depend on the order of its terms, which a store may choose. */
const steady = (_: string, value: unknown): unknown => {
  if (typeof value === 'bigint') return String(value);
  return typeof value === 'number' && !Number.isInteger(value) ? Number(value.toPrecision(12)) : value;
};

const summaryOfGroups = (groups: readonly StoreGroup[]): string =>
  groups
    .map(({ by, values }) => JSON.stringify([by, values], steady))
    .toSorted()
    .join();

const versionsOf = (rows: readonly Pick<Row, 'key' | 'version'>[]): Map<string, number> =>
  new Map(rows.map(({ key, version }) => [keyText(key), version]));

/** What a piece of work has read, so that it can tell whether it would read the same now. */
export class Reads {
  /** By table and key. A record that did not exist has no version. */
  readonly #records = new Map<string, Map<string, { key: Key; version: number | undefined }>>();
  readonly #pages: { table: string; query: StoreQuery; summary: string }[] = [];
  readonly #aggregates: { table: string; query: StoreAggregate; summary: string }[] = [];

  got(table: string, keys: readonly Key[], rows: readonly Pick<Row, 'key' | 'version'>[]): void {
    if (!this.#records.has(table)) this.#records.set(table, new Map());
    const [seen, versions] = [this.#records.get(table)!, versionsOf(rows)];
    for (const key of keys) {
      const text = keyText(key);
      if (!seen.has(text)) seen.set(text, { key, version: versions.get(text) });
    }
  }

  found(table: string, query: StoreQuery, page: Page): void {
    this.#pages.push({ table, query, summary: summaryOf(page) });
  }

  aggregated(table: string, query: StoreAggregate, groups: readonly StoreGroup[]): void {
    this.#aggregates.push({ table, query, summary: summaryOfGroups(groups) });
  }

  /** A reader whose reads are noted here. */
  noting(reader: Reader): Reader {
    return {
      get: async (table, keys) => {
        const rows = await reader.get(table, keys);
        this.got(table, keys, rows);
        return rows;
      },
      find: async (table, query) => {
        const page = await reader.find(table, query);
        this.found(table, query, page);
        return page;
      },
      aggregate:
        reader.aggregate &&
        (async (table, query) => {
          const groups = await reader.aggregate!(table, query);
          this.aggregated(table, query, groups);
          return groups;
        }),
    };
  }

  async haveChanged(reader: Reader): Promise<boolean> {
    for (const [table, seen] of this.#records) {
      const keys = [...seen.values()].map(({ key }) => key);
      const versions = versionsOf(await reader.get(table, keys));
      for (const [text, { version }] of seen) if (versions.get(text) !== version) return true;
    }
    for (const { table, query, summary } of this.#pages)
      if (summaryOf(await reader.find(table, query)) !== summary) return true;
    for (const { table, query, summary } of this.#aggregates)
      if (summaryOfGroups(await reader.aggregate!(table, query)) !== summary) return true;
    return false;
  }

  async requireUnchanged(reader: Reader): Promise<void> {
    if (await this.haveChanged(reader)) throw new OvertakenError();
  }
}
