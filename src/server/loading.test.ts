import { memoryStore, serverStore } from 'beanpath';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { runtimeOf } from '../app/app.ts';
import { exportFrom } from '../app/files/fixtures/files.ts';
import { openScreen, startApp } from '../app/fixtures/headless.ts';
import { findRecords } from '../app/lists/palette.ts';
import { limits } from '../app/remote/protocol.ts';
import { memoryRouter } from '../app/screen/routes.ts';
import { Screen } from '../app/screen/screen.ts';
import { thumbnails } from '../data/records/thumbnails.ts';
import { databaseOf, sqlStore } from '../stores/sql/sql-store.ts';
import { entities, Paper, Step } from './fixtures/archive.ts';
import { temporaryDatabases } from './fixtures/databases.ts';
import { startServer } from './fixtures/test-server.ts';

const range = (count: number): number[] => Array.from({ length: count }, (_, index) => index + 1);

const insert = (store, table: string, records: object[]) =>
  store.commit({
    changes: records.map((data) => ({ type: 'insert', table, key: data.id, label: data.name, data })),
  });

const chain = (length: number): object[] =>
  range(length).map((id) => ({ id, name: `Step ${id}`, previous: id > 1 ? id - 1 : null }));

/** `traffic()` gives what has been sent since it was last called. Bytes are counted before compression. */
async function openArchive(options = {}) {
  const { server, as } = await startServer({ entities, ...options });
  const send = (url: string, init: RequestInit = {}, user = 'ann') =>
    server.fetch(
      new Request(new URL(url, 'http://localhost/api/'), {
        ...init,
        headers: { ...init.headers, 'x-user': user },
      }),
    );
  let seen = { routes: [], sent: 0, received: 0 };
  async function fetch(url: string, init: RequestInit) {
    const response = await send(url, init);
    const body = await response.arrayBuffer();
    seen.routes.push(new URL(url).pathname.replace('/api/', ''));
    seen.sent += init.body?.length ?? 0;
    seen.received += body.byteLength;
    return new Response(body, response);
  }
  const app = await startApp({ entities, store: serverStore('http://localhost/api', { fetch }) });
  function traffic() {
    const last = seen;
    seen = { routes: [], sent: 0, received: 0 };
    return last;
  }
  traffic();
  return { server, store: runtimeOf(server.app).store, as, send, app, screen: openScreen(app), traffic };
}

const megabyte = (name: string, start = 'Hello', type = 'application/pdf') =>
  new File([start.padEnd(1_000_000, '.')], name, { type, lastModified: 1 });

const paper = (id: number, values: object) => ({
  id,
  name: `Paper ${id}`,
  isPublic: true,
  scan: null,
  original: null,
  pages: [],
  ...values,
});

const thumbnail = `data:image/webp;base64,${'A'.repeat(1470)}`;

describe('a chain of references', () => {
  test('its last of 300 records opens in two requests, and code follows it to the start', async () => {
    const { store, screen, app, traffic } = await openArchive();
    await insert(store, 'Step', chain(300));
    expect((await screen.openRecord('Step', 300)).text('previous')).toBe('Step 299');
    expect(traffic().routes).toEqual(['get', 'closure']);
    const names = [];
    for (let step = await app.repository(Step).get(300); step; step = step.previous) names.push(step.name);
    expect(names).toEqual(
      chain(300)
        .map(({ name }) => name)
        .toReversed(),
    );
  });

  test('one that is longer than the limit takes one request more, and is whole', async () => {
    const { store, app, traffic } = await openArchive();
    const length = limits.closure + 10;
    await insert(store, 'Step', chain(length));
    let step = await app.repository(Step).get(length);
    expect(traffic().routes).toEqual(['get', 'closure', 'closure']);
    while (step.previous) step = step.previous;
    expect(step.name).toBe('Step 1');
  }, 60_000);

  test('a list, a combo box and the palette get labels alone, and the server reads no further', async () => {
    const { store, screen, app, traffic } = await openArchive();
    await insert(store, 'Step', chain(300));
    const form = await screen.openNew('Remark');
    const reads = vi.spyOn(store, 'get');
    const list = await screen.openList('/Step?sort=-id');
    expect((await list.column('previous')).slice(0, 2)).toEqual(['Step 299', 'Step 298']);
    expect(traffic().routes).toEqual(['list']);
    expect(reads.mock.calls.map(([, keys]) => keys.length)).toEqual([50]);

    const found = await findRecords(new Screen(runtimeOf(app), {}, memoryRouter()), 'Step 300');
    expect(found.map(({ label }) => label)).toEqual(['Step 300']);
    expect(new Set(traffic().routes)).toEqual(new Set(['list']));
    expect(reads).toHaveBeenCalledTimes(1);

    await form.pick('step', 'Step 220');
    expect(traffic().routes).toEqual(['list', 'get', 'closure']);
    expect(form.text('depth')).toBe('220');
  });

  test('a list in the page reads no further than its labels, unless a getter may', async () => {
    const store = memoryStore();
    const screen = openScreen(await startApp({ entities, store }));
    await insert(store, 'Step', chain(300));
    await insert(store, 'Remark', [{ id: 1, name: '1', step: 300 }]);
    const reads = vi.spyOn(store, 'get');
    expect((await (await screen.openList('/Step?sort=-id')).column('previous'))[0]).toBe('Step 299');
    expect(reads).toHaveBeenCalledTimes(1);
    expect(await (await screen.openList('/Remark')).column('depth')).toEqual(['300']);
  });
});

test('a list of 50 orders with 200 lines each is one small reply, with its getter and the rule of its action', async () => {
  const { store, screen, traffic } = await openArchive();
  await insert(
    store,
    'Article',
    range(200).map((id) => ({ id, name: `Article ${id}`, price: 2 })),
  );
  const linesOf = (quantity: number) => range(200).map((article) => ({ article, quantity }));
  await insert(
    store,
    'Order',
    range(50).map((id) => ({ id, name: `Order ${id}`, lines: linesOf(id) })),
  );
  const list = await screen.openList('/Order');
  expect(await list.column('total')).toEqual(
    range(50).map((id) => (id * 400).toLocaleString('en', { useGrouping: 'min2' })),
  );
  expect(new Set(await list.column('lines'))).toEqual(new Set(['200']));
  const { rows } = await list.loaded();
  expect([rows[39].cells.ship, rows[40].cells.ship]).toEqual([
    { enabled: true },
    { enabled: false, tooltip: 'Too heavy' },
  ]);
  const { routes, received } = traffic();
  expect(routes).toEqual(['list']);
  expect(received).toBeLessThan(100_000);
}, 60_000);

describe('files', () => {
  async function withScan() {
    const archive = await openArchive();
    await insert(archive.store, 'Paper', [
      paper(1, { scan: megabyte('a.pdf'), original: megabyte('b.pdf', 'Other') }),
      paper(2, { scan: megabyte('c.pdf'), isPublic: false }),
    ]);
    return archive;
  }

  test('a list of 50 records with a 1 MB image is one small reply, with the largest thumbnails', async () => {
    const { store, as, screen, traffic } = await openArchive();
    const [bare, drawn] = [1, 2].map(() => megabyte('scan.png', '', 'image/png'));
    thumbnails.set(drawn, thumbnail);
    await insert(
      store,
      'Paper',
      range(50).map((id) => paper(id, { scan: id === 1 ? bare : drawn })),
    );
    const { rows } = await (await screen.openList('/Paper')).loaded();
    expect(rows.map(({ cells }) => [cells.scan.text, cells.scan.image])).toEqual(
      range(50).map((id) => ['scan.png', id === 1 ? null : thumbnail]),
    );
    const { routes, received } = traffic();
    expect(routes).toEqual(['list']);
    expect(received).toBeLessThan(100_000);
    const { scan } = (await as('ann')('GET /records/Paper/2')).body.data;
    expect(Object.keys(scan)).toEqual(['$file', 'name', 'type', 'lastModified']);
  }, 120_000);

  test.each([
    `${thumbnail}${'A'.repeat(100)}`,
    'data:image/svg+xml;base64,AAAA',
    'https://example.com/a.png',
    7,
  ])('a thumbnail that is large or no plain picture is not kept (%#)', async (given) => {
    const { as, screen } = await openArchive();
    await as('ann')('POST /records/Paper', {
      values: { scan: { $file: 'AAAA', name: 'a.png', type: 'image/png', thumbnail: given } },
    });
    expect((await (await screen.openList('/Paper')).loaded()).rows[0].cells.scan.image).toBe(null);
  });

  test('a record is opened, saved and acted on without its file travelling', async () => {
    const { server, screen, traffic } = await withScan();
    const form = await screen.openRecord('Paper', 1);
    expect(form.text('scan')).toBe('a.pdf');
    form.enter({ name: 'Renamed' });
    expect(await form.save()).toBe(true);
    await form.run('read');
    expect(screen.toasts).toContain('Hello');
    expect(form.isDirty).toBe(false);
    const { sent, received } = traffic();
    expect(sent + received).toBeLessThan(10_000);
    const { name, scan } = await server.app.repository(Paper).get(1);
    expect([name, await scan.text()]).toEqual(['Renamed', await megabyte('').text()]);
  });

  test('its bytes come once when code reads them, also after someone has replaced it', async () => {
    const { as, screen, traffic } = await withScan();
    const form = await screen.openRecord('Paper', 1);
    const { value: file } = form.field('scan');
    await as('ben')('PATCH /records/Paper/1', {
      values: { scan: { $file: 'AAAA', name: 'a.pdf', type: '' } },
    });
    traffic();
    expect([file instanceof File, file.size, file.type, file.slice(-3).size]).toEqual([
      true,
      1_000_000,
      'application/pdf',
      3,
    ]);
    expect(await file.slice(0, 5).text()).toBe('Hello');
    expect((await new Response(file.stream()).arrayBuffer()).byteLength).toBe(1_000_000);
    expect(traffic().routes.filter((route) => route.includes('files'))).toEqual([
      'records/Paper/1/files/scan',
    ]);
  });

  test('a repository and an export give whole files, and a copy of a record has its own', async () => {
    const { server, app, screen, traffic } = await withScan();
    const [{ scan }] = await app.repository(Paper).find();
    expect(new Blob([scan]).size).toBe(1_000_000);
    const [exported] = JSON.parse(await (await exportFrom(app, 'Paper', { format: 'json' })).text());
    expect(atob(exported.scan.$file)).toBe(await scan.text());
    expect(traffic().routes).toEqual(['find', 'keys', 'get']);
    await (await screen.openRecord('Paper', 1)).duplicate();
    expect(await screen.openPrepared().save()).toBe(true);
    expect(await (await server.app.repository(Paper).get(3)).scan.text()).toBe(await scan.text());
  });

  test('the history names a replaced file, and fetches it when it is read', async () => {
    const { as, app, traffic } = await withScan();
    await as('ann')('PATCH /records/Paper/1', { values: { scan: null } });
    const [{ before }] = await runtimeOf(app).store.history({ table: 'Paper', key: 1 });
    expect(traffic().received).toBeLessThan(1000);
    expect(await before.scan.slice(0, 5).text()).toBe('Hello');
  });

  test('the route passes `rows` and @Roles', async () => {
    const { send } = await withScan();
    const statuses = (user: string) =>
      Promise.all(
        ['1/files/scan', '1/files/original', '2/files/scan', '1/files/name'].map(
          async (path) => (await send(`records/Paper/${path}`, {}, user)).status,
        ),
      );
    expect(await statuses('ann')).toEqual([200, 404, 404, 404]);
    expect(await statuses('bea boss')).toEqual([200, 200, 200, 404]);
  });

  test('a page that a user has uploaded is served as bytes to save', async () => {
    const { store, send } = await openArchive();
    const page = new File(['<script>alert(1)</script>'], 'ä "x"\r\n.html', { type: 'text/html' });
    await insert(store, 'Paper', [paper(1, { pages: [megabyte('first'), page] })]);
    const response = await send('records/Paper/1/files/pages.1');
    expect(await response.text()).toBe(await page.text());
    expect(Object.fromEntries(response.headers)).toMatchObject({
      'content-type': 'application/octet-stream',
      'content-disposition': "attachment; filename*=UTF-8''%c3%a4%20%22x%22%0d%0a.html",
      'content-security-policy': "default-src 'none'; sandbox",
      'x-content-type-options': 'nosniff',
    });
  });
});

test('an export from a browser has the server sort once', async () => {
  const { store, app, traffic } = await openArchive();
  await insert(store, 'Step', chain(2500));
  const lines = (
    await (await exportFrom(app, 'Step', { format: 'csv', query: { sort: '-id' } })).text()
  ).split('\r\n');
  expect(lines.slice(1, -1)).toEqual(
    chain(2500)
      .map(({ id, name, previous }) => `${id},${name},${previous ?? ''}`)
      .toReversed(),
  );
  expect(traffic().routes).toEqual(['keys', 'get', 'get', 'get']);
});

describe.each(['sqlite', 'postgres'] as const)('an export from %s', (kind) => {
  const databases = temporaryDatabases();
  afterAll(() => databases.stop());

  test('reads in one pass, follows no reference that it need not, and equals one outside a transaction', async () => {
    const store = sqlStore(await databases.create(kind));
    const app = await startApp({ entities, store });
    await insert(store, 'Step', chain(2000));
    await insert(store, 'Remark', [{ id: 1, name: '1', step: 3 }]);
    const csv = async (name: string, query = {}) =>
      (await exportFrom(app, name, { format: 'csv', query })).text();
    const query = { sort: '-name', filter: { id: { gt: 1 } } };
    const byKeys = await csv('Step', query);
    expect(byKeys.split('\r\n').slice(0, 2)).toEqual(['id,name,previous', '999,Step 999,998']);
    const [find, get] = [vi.spyOn(store, 'find'), vi.spyOn(store, 'get')];
    await databaseOf(store)().snapshot(async () => {
      expect(await csv('Step', query)).toBe(byKeys);
      expect((await csv('Step')).split('\r\n')).toHaveLength(2002);
      expect(get).not.toHaveBeenCalled();
      expect(await csv('Remark')).toBe('id,step,depth\r\n1,3,3\r\n');
    });
    expect(find).not.toHaveBeenCalled();
  }, 60_000);
});
