import { memoryStore, serverStore } from 'beanpath';
import { createServer, sqlStore } from 'beanpath/server';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { temporaryDatabases } from '../server/fixtures/databases.ts';
import { appOptions, cells, cellsWithoutServer, Matrix } from './fixtures/matrix/matrix.ts';

const databases = temporaryDatabases();
afterAll(() => databases.stop());

const inDatabase = (kind) => async () => {
  const location = await databases.create(kind);
  return { connect: () => sqlStore(location) };
};

const behindServer = (kind) => async () => {
  const { app, fetch, close } = await createServer({
    ...appOptions,
    store: sqlStore(await databases.create(kind)),
    authenticate: (request) => JSON.parse(request.headers.get('x-user')),
  });
  const fetchAs = (user) => (url, init) =>
    fetch(new Request(url, { ...init, headers: { ...init.headers, 'x-user': JSON.stringify(user) } }));
  const send = (user) => async (method, path, body) => {
    const headers = { 'content-type': 'application/json' };
    const response = await fetchAs(user)(`http://localhost/api${path}`, {
      method,
      headers,
      body: JSON.stringify(body),
    });
    expect(response.status).toBeLessThan(500);
    return response.ok ? undefined : (await response.json()).error.message;
  };
  return {
    app,
    close,
    send,
    connect: (user) => serverStore('http://localhost/api', { fetch: fetchAs(user) }),
  };
};

function inMemory() {
  const store = memoryStore();
  return { connect: () => store };
}

describe.each([
  ['memory', inMemory, cellsWithoutServer],
  ['SQLite', inDatabase('sqlite'), cellsWithoutServer],
  ['PostgreSQL', inDatabase('postgres'), cellsWithoutServer],
  ['a server on SQLite', behindServer('sqlite'), cells],
  ['a server on PostgreSQL', behindServer('postgres'), cells.filter(({ needsServer }) => needsServer)],
])('in %s', (_, open, own) => {
  let place, matrix;
  beforeAll(async () => {
    place = await open();
    matrix = new Matrix(place);
  }, 60_000);
  afterAll(async () => {
    await matrix.stop();
    await place.close?.();
  });

  for (const cell of own)
    test(cell.title, async () => {
      const { got, wanted } = await matrix.try(cell);
      expect(got).toEqual(wanted);
    });
});
