import { memoryStore, serverStore } from 'beanpath';
import { createServer, sqlStore } from 'beanpath/server';
import { afterAll, expect, test } from 'vitest';
import { temporaryDatabases } from '../server/fixtures/databases.ts';
import { Account, Slip } from './fixtures/ledger.ts';
import { simulate, wantedOutcomes } from './fixtures/simulation.ts';

const databases = temporaryDatabases();
afterAll(() => databases.stop());

const inDatabase = (kind) => async (failing) => {
  const location = await databases.create(kind);
  return { connect: () => failing(sqlStore(location)) };
};

const places = {
  memory(failing) {
    const store = failing(memoryStore());
    return { connect: () => store };
  },
  SQLite: inDatabase('sqlite'),
  PostgreSQL: inDatabase('postgres'),
  async 'a server'(failing) {
    const { fetch, close } = await createServer({
      entities: [Account, Slip],
      store: failing(sqlStore(await databases.create('sqlite'))),
      authenticate: () => ({ id: 'clerk' }),
      config: { 'log.level': 'silent' },
    });
    const send = (url, init) => fetch(new Request(url, init));
    return { connect: () => serverStore('http://localhost/api', { fetch: send }), close };
  },
};

test.each(Object.keys(places))(
  'random work on %s loses no change and invents none',
  async (name) => {
    const { SEED, RUNS, SHRINK } = process.env;
    const outcomes = await simulate(places[name], {
      shrink: Boolean(SHRINK),
      seed: SEED && Number(SEED),
      numRuns: RUNS && Number(RUNS),
    });
    expect(outcomes).toEqual(expect.arrayContaining(wantedOutcomes));
  },
  180_000,
);
