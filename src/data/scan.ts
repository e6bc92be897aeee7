import type { Row, Store, StoreQuery } from './store.ts';

/** All rows that match, in order and in batches, from one pass. Undefined where the store cannot do that just now. */
export type Scan = (table: string, query: StoreQuery, batchSize: number) => AsyncIterable<Row[]> | undefined;

export const scanKey = Symbol('scan');

export const scanOf = (store: Store): Scan | undefined => (store as { [scanKey]?: Scan })[scanKey];
