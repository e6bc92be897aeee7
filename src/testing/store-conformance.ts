import type { Store } from '../data/store.ts';
import { commitCases } from './commit-cases.ts';
import { queryCases } from './query-cases.ts';
import { sampleTables } from './sample-tables.ts';

export interface ConformanceCase {
  readonly name: string;
  /** Rejects where the store does not conform. */
  readonly run: () => Promise<void>;
}

/**
 * The tests that every store must pass, for any test runner. `createStore` must give an empty store each time.
 *
 * @example
 * for (const { name, run } of storeConformance(() => myStore())) test(name, run);
 */
export function storeConformance(createStore: () => Store | Promise<Store>): ConformanceCase[] {
  return Object.entries({ ...commitCases, ...queryCases }).map(([name, check]) => ({
    name,
    async run() {
      const store = await createStore();
      await store.open(sampleTables);
      try {
        await check(store);
      } finally {
        await store.close();
      }
    },
  }));
}
