import { memoryStore } from 'beanpath';
import { sqlStore } from 'beanpath/server';
import { afterAll, describe, expect, test } from 'vitest';
import { chinookBySql, lacksChinookScript } from '../../e2e/chinook-by-sql.ts';
import { chinookAnswers, chinookRecords } from '../../e2e/fixtures/chinook-records.ts';
import { startApp } from '../app/fixtures/headless.ts';
import musicStore from '../demo/domain.ts';
import { temporaryDatabases } from '../server/fixtures/databases.ts';
import { browserStore, startServer } from '../server/fixtures/test-server.ts';

const databases = temporaryDatabases();
afterAll(() => databases.stop());

const starts = {
  memory: (domain) => startApp(domain),
  'a store without aggregates': (domain) =>
    startApp({ ...domain, store: { ...memoryStore(), aggregate: undefined } }),
  SQLite: async (domain) => startApp({ ...domain, store: sqlStore(await databases.create('sqlite')) }),
  PostgreSQL: async (domain) => startApp({ ...domain, store: sqlStore(await databases.create('postgres')) }),
  async 'a browser with a server'({ modules, seed }) {
    const { server } = await startServer({ modules, seed });
    return startApp({ modules, store: browserStore(server, 'ann') });
  },
};

describe.skipIf(lacksChinookScript)('Chinook, where ../shared/data/databases has it,', () => {
  test.each(Object.entries(starts))(
    'gives the answers of SQL by hand in %s',
    async (_, start) => {
      const { files, answers } = chinookBySql();
      const app = await start({ modules: [musicStore], seed: () => chinookRecords(files, 'paid') });
      expect(await chinookAnswers(app)).toEqual({ ...answers, total: '2328.6' });
      expect(answers).toMatchObject({
        total: '2328.6',
        best: { id: 6, revenue: '49.62' },
        tracksByReference: 213,
      });
    },
    180_000,
  );
});
