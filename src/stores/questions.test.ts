import { memoryStore } from 'beanpath';
import { sqlStore } from 'beanpath/server';
import { storeConformance } from 'beanpath/testing';
import { afterAll, expect, test } from 'vitest';
import { compareQuestions } from '../app/fixtures/random-questions.ts';
import { temporaryDatabases } from '../server/fixtures/databases.ts';
import { browserStore, startServer } from '../server/fixtures/test-server.ts';
import { questionCases } from '../testing/question-cases.ts';
import { withAllQuestions } from './row-sets/with-all-questions.ts';

const databases = temporaryDatabases();
afterAll(() => databases.stop());

/** A store as the first release knew them, which fails where it is asked more than that. */
function storeWithoutAggregate() {
  const { aggregate: _, ...store } = memoryStore();
  async function find(table, query) {
    expect(JSON.stringify(query)).not.toMatch(/"(anyOf|limits|not|rollup)"|"buyer","/);
    return store.find(table, query);
  }
  return { ...store, find };
}

const stores = {
  memory: () => memoryStore(),
  SQLite: async () => sqlStore(await databases.create('sqlite')),
  PostgreSQL: async () => sqlStore(await databases.create('postgres')),
  'a server': async (domain) => browserStore((await startServer(domain)).server, 'ann'),
  'a store without aggregate': storeWithoutAggregate,
};

const variation = { seed: Number(process.env.SEED ?? 1), runs: Number(process.env.RUNS ?? 120) };

test.each(Object.entries(stores))(
  'random queries and aggregates on %s agree with plain code',
  async (_, open) => {
    expect(await compareQuestions(open, variation)).toBeGreaterThan(variation.runs / 3);
  },
);

for (const { name, run } of storeConformance(() => withAllQuestions(storeWithoutAggregate())))
  if (name in questionCases) test(`with the help of memory, a store without aggregate ${name}`, run);
