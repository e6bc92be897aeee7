import { setTimeout as sleep } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { temporaryDatabases } from '../fixtures/databases.ts';
import { hang, openShop, range } from '../fixtures/open-shop.ts';
import { Note, outside } from '../fixtures/shop.ts';

const databases = temporaryDatabases();
afterAll(() => databases.stop());

const statuses = (replies) => replies.map(({ status }) => status);
const overtaken = {
  status: 409,
  body: { error: { message: expect.stringMatching(/^Someone else changed/) } },
};

describe.each(['sqlite', 'postgres'])('on %s', (kind) => {
  async function openTwo(options) {
    const location = await databases.create(kind);
    return [await openShop(location, options), await openShop(location, options)];
  }

  test('refuses an action that waited while others changed an aggregate that it had read', async () => {
    const [one, two] = await openTwo();
    const { letGo, reached } = hang('aggregate');
    const slow = one.act(51, 'issueByAggregate');
    await reached();
    expect((await two.act(52, 'issue')).status).toBe(200);
    letGo();
    expect(await slow).toMatchObject(overtaken);
    expect((await one.act(51, 'issueByAggregate')).status).toBe(200);
    expect((await one.all('Order', 'number')).slice(50, 52)).toEqual([2, 1]);
  });

  test('others read and write while ten actions hang, and these keep the keys that they have reserved', async () => {
    const [one, two] = await openTwo();
    const { letGo, reached } = hang('book');
    const slow = Promise.all(range(10, 51).map((order) => one.act(order, 'book')));
    await reached(10);
    for (const { act, send } of [one, two])
      expect(
        statuses([await act(1, 'ship'), await send('POST /records/Note', { values: { text: 'plain' } })]),
      ).toEqual([200, 200]);
    expect(await one.all('Note', 'id')).toEqual([11, 12]);
    letGo();
    expect(statuses(await slow)).toEqual(Array(10).fill(200));
    expect(await two.all('Note', 'id')).toEqual(range(12));
    expect(await two.all('Product', 'stock')).toEqual([98, ...Array(10).fill(99)]);
  });

  test('twenty actions that each wait 200 ms on one stock all succeed', async () => {
    const [{ act, all }] = await openTwo();
    outside.wait = () => sleep(200);
    expect(statuses(await Promise.all(range(20).map((order) => act(order, 'book'))))).toEqual(
      Array(20).fill(200),
    );
    expect((await all('Product', 'stock'))[0]).toBe(80);
  });

  test('slow work is refused, for good, if a record that it has read has changed', async () => {
    const [one, two] = await openTwo();
    const { letGo, reached } = hang('book');
    const slow = one.act(1, 'book', 'key');
    await reached();
    expect((await two.act(2, 'ship')).status).toBe(200);
    const repeat = two.act(1, 'book', 'key');
    letGo();
    expect([await slow, await repeat]).toMatchObject([overtaken, overtaken]);
    expect([outside.calls, await one.all('Note', 'id'), (await one.all('Product', 'stock'))[0]]).toEqual([
      ['book'],
      [],
      99,
    ]);
  });

  test('slow work is refused if a query of its would now find something else', async () => {
    const [one, two] = await openTwo();
    const { letGo, reached } = hang('validate');
    const slow = one.send('POST /records/Member', { values: { email: 'a@b.c' } });
    await reached();
    outside.wait = async () => undefined;
    expect((await two.send('POST /records/Member', { values: { email: 'a@b.c' } })).status).toBe(200);
    letGo();
    expect((await slow).status).toBeOneOf([409, 422]);
    expect(await one.all('Member', 'email')).toEqual(['a@b.c']);
  });

  test('slow work that writes nothing is not refused', async () => {
    const [one, two] = await openTwo();
    const { letGo, reached } = hang('quote');
    const slow = one.act(1, 'quote');
    await reached();
    await two.act(2, 'ship');
    letGo();
    expect((await slow).body.effects).toMatchObject([{ message: '100' }]);
  });

  test('work on the same record, and a repeat, wait for slow work', async () => {
    const [one, two] = await openTwo();
    const { letGo, reached } = hang('book');
    const slow = one.act(1, 'book', 'key');
    await reached();
    const later = Promise.all([two.act(1, 'book', 'key'), two.act(1, 'ship'), one.act(1, 'ship')]);
    // These come after them in each queue.
    await Promise.all([one.act(51, 'ship'), two.act(52, 'ship')]);
    expect((await one.all('Product', 'stock'))[0]).toBe(100);
    letGo();
    expect(statuses([await slow, ...(await later)])).toEqual([200, 200, 200, 200]);
    expect((await later)[0]).toEqual(await slow);
    expect([outside.calls, (await one.all('Product', 'stock'))[0]]).toEqual([['book'], 97]);
  });

  test("what slow work saves through the app's repository shows to itself at once, and to others at its end", async () => {
    const [one, two] = await openTwo();
    const { letGo, reached } = hang('log');
    const slow = two.act(1, 'log');
    await reached();
    await one.act(51, 'ship');
    expect(await one.all('Note', 'text')).toEqual([]);
    letGo();
    expect((await slow).body.effects).toMatchObject([{ message: '2' }]);
    expect(await one.all('Note', 'text')).toEqual(['before', 'after']);
  });

  test.each([0.3, 2])(
    'at a time limit of %s s, work is rolled back, and what it does later has no effect',
    async (actionTimeout) => {
      const [one, two] = await openTwo({ actionTimeout });
      const late = {
        status: 422,
        body: { error: { message: expect.stringMatching(/^This took too long/) } },
      };
      for (const [name, start] of [
        ['log', () => two.act(1, 'log', 'key')],
        ['book', () => two.act(1, 'book')],
      ]) {
        const { letGo } = hang(name);
        expect(await start()).toMatchObject(late);
        letGo();
      }
      expect(await one.act(1, 'log', 'key')).toMatchObject(late);
      const { letGo } = hang('validate');
      expect(await two.send('POST /records/Member', { values: { email: 'a@b.c' } })).toMatchObject(late);
      letGo();
      expect((await two.act(1, 'ship')).status).toBe(200);
      expect([
        await one.all('Note', 'id'),
        await one.all('Member', 'id'),
        (await one.all('Product', 'stock'))[0],
      ]).toEqual([[], [], 99]);
      expect(outside.calls).not.toContain('logged');
    },
  );

  test('work past its time limit saves nothing after the server has closed either', async () => {
    const location = await databases.create(kind);
    const { server, act } = await openShop(location, { actionTimeout: 0.3 });
    let close, late;
    const wasClosed = new Promise((resolve) => (close = resolve));
    outside.wait = () => (late = wasClosed.then(() => server.app.repository(Note).save(new Note())));
    await act(1, 'quote');
    close(server.close());
    await expect(late).rejects.toThrow('took too long');
  });

  test('progress starts the time limit anew', async () => {
    const [{ send }] = await openTwo({ actionTimeout: 2 });
    outside.wait = () => sleep(100);
    const { body } = await send('POST /records/Order/1/actions/crawl', { args: { steps: 30 } });
    expect(body.record.data.number).toBe(30);
  });

  test('a user signs in while actions queue', async () => {
    const account = { email: 'ann@example.com', password: 'long enough words' };
    const { server } = await openShop(await databases.create(kind), { authenticate: undefined });
    await server.addUser(account);
    const post = (path, body, cookie = '') =>
      server.fetch(
        new Request(`http://localhost/api/${path}`, {
          method: 'POST',
          body: JSON.stringify(body),
          headers: { 'content-type': 'application/json', cookie },
        }),
      );
    const [cookie] = (await post('sign-in', account)).headers.get('set-cookie').split(';');
    // The queue lasts for as long as the sign-in does, and none in it may be refused for making room.
    let isSignedIn = false;
    outside.wait = () => sleep(isSignedIn ? 0 : 400);
    const queued = Promise.all(
      range(50).map((order) => post(`records/Order/${order}/actions/book`, {}, cookie)),
    );
    expect((await post('sign-in', account)).status).toBe(200);
    isSignedIn = true;
    expect(outside.calls.length).toBeLessThan(50);
    expect(statuses(await queued)).toEqual(Array(50).fill(200));
  });
});

test("reads go on while another program holds SQLite's write lock, and a save waits for it or is refused", async () => {
  const location = await databases.create('sqlite');
  const { send, all } = await openShop(location);
  const other = new Sqlite(location);
  onTestFinished(() => void other.close());
  const save = (text) => send('POST /records/Note', { values: { text } });
  other.exec('begin immediate');
  expect((await save('refused')).body.error.message).toMatch(/in use by someone else/);
  await sleep(300);
  // The lock is let go on this very thread, so a save that blocked it could never succeed.
  const waiting = save('kept');
  await sleep(50);
  expect(await all('Note', 'text')).toEqual([]);
  other.exec('commit');
  expect((await waiting).status).toBe(200);
  expect(await all('Note', 'text')).toEqual(['kept']);
});
