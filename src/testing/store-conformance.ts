import type { Store } from '../data/store.ts';
import { commitCases } from './commit-cases.ts';
import { queryCases } from './query-cases.ts';
import { sampleTables } from './sample-tables.ts';
import { uniqueCases } from './unique-cases.ts';

export interface ConformanceCase {
  readonly name: string;
  /** Rejects where the store does not conform. */
  readonly run: () => Promise<void>;
}

/**
 * The tests that every store must pass, for any test runner. `createStore` must give an empty store each time.
 * The cases of unique rules ask nothing of a store without `areTaken`.
 *
 * @example
 * for (const { name, run } of storeConformance(() => myStore())) test(name, run);
 */
export function storeConformance(createStore: () => Store | Promise<Store>): ConformanceCase[] {
  return Object.entries({ ...commitCases, ...queryCases, ...uniqueCases }).map(([name, check]) => ({
    name,
    async run() {
      const store = await createStore();
      await store.open(sampleTables);
      try {
        if (store.areTaken || !(name in uniqueCases)) await check(store);
      } finally {
        await store.close();
      }
    },
  }));
}
