import type { Key } from '../model/values/record-key.ts';
import type { Row, Store, StoreQuery } from './store.ts';

export interface KeyPage {
  keys: Key[];
  total: number;
}

/** Ways through many rows that spare a store from sorting them anew for each page. */
export interface Scans {
  /** All rows that match, in batches, from one pass. Undefined where that cannot be done just now. */
  rows?(table: string, query: StoreQuery, batchSize: number): AsyncIterable<Row[]> | undefined;
  /** Just the keys in a window, which can therefore be large. */
  keys(table: string, query: StoreQuery): Promise<KeyPage>;
}

export const keysAtOnce = 100_000;

export const scansKey = Symbol('scans');

export const scansOf = (store: Store): Scans | undefined => (store as { [scansKey]?: Scans })[scansKey];
