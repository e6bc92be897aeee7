import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import pg from 'pg';
import { temporaryDatabases } from '../src/server/fixtures/databases.ts';
import { expect, test } from './browsing.ts';
import { checkout } from './outside.ts';
import { serve } from './serving.ts';

let databases;
test.beforeAll(() => void (databases = temporaryDatabases()));
test.afterAll(() => databases.stop());

const fixture = (name) => ({
  'domain.ts': readFileSync(path.join(checkout, 'src/server/fixtures', name), 'utf8'),
  'host.ts': "export const authenticate = () => ({ id: 'clerk' });",
});

async function send({ url }, route, body, key) {
  const [method, path] = route.split(' ');
  const response = await fetch(`${url}api/records/${path}`, {
    method,
    body: body && JSON.stringify(body),
    headers: { 'content-type': 'application/json', ...(key && { 'idempotency-key': key }) },
  });
  return { status: response.status, ...(await response.json()) };
}

const weighted = (weights) =>
  fc.constantFrom(...weights.flatMap(([value, weight]) => Array(weight).fill(value)));

const anyStep = fc.record({
  type: weighted([
    ['transfer', 4],
    ['withdraw', 2],
    ['post', 3],
    ['limit', 2],
  ]),
  account: fc.integer({ min: 1, max: 6 }),
  distance: fc.integer({ min: 1, max: 5 }),
  amount: fc.integer({ min: 1, max: 90 }),
  wait: weighted([
    [0, 30],
    [5, 9],
    [1500, 1],
  ]),
  server: fc.nat(1),
  isRepeated: weighted([
    [false, 4],
    [true, 1],
  ]),
});

/** The bank by itself, one step at a time. Gives the state after a step, and what the step says. */
function apply(before, { type, account, to, amount, tag }) {
  const state = structuredClone(before);
  const own = state.accounts[account - 1];
  const total = state.accounts.reduce((sum, { balance }) => sum + balance, 0);
  if (type === 'limit') return [Object.assign(own, { limit: amount }) && state, undefined];
  if (type === 'post') {
    const number = state.entries.push(tag);
    own.balance += 1 + (Math.abs(own.balance * number) % 37);
    return [state, String(number)];
  }
  if (type === 'withdraw' && total - amount < 500) return [before, 'No reserves'];
  if (type === 'transfer' && own.balance - amount < -own.limit) return [before, 'Overdrawn'];
  own.balance -= amount;
  if (type === 'transfer') state.accounts[to - 1].balance += amount;
  return [state, String(type === 'transfer' ? own.balance : total)];
}

function request({ type, account, to, amount, wait, tag }) {
  if (type === 'limit') return [`PATCH Account/${account}`, { values: { limit: amount } }, tag];
  const args = { tag, wait, ...(type === 'transfer' && { to }), ...(type !== 'post' && { amount }) };
  return [`POST Account/${account}/actions/${type}`, { args }, tag];
}

async function commitsIn(db) {
  const client = new pg.Client(db);
  await client.connect();
  const { rows } = await client.query('select note from bp_history group by note order by min(id)');
  await client.end();
  return rows.map(({ note }) => note);
}

test('random work of 12 users over two processes on PostgreSQL has the outcome of a serial order', async ({
  folder,
}) => {
  const db = await databases.create('postgres');
  folder.write(fixture('bank.ts'));
  const servers = await Promise.all([0, 1].map(() => serve(folder, 'domain.ts', db, '--module', 'host.ts')));
  const steps = fc
    .sample(anyStep, { seed: Number(process.env.SEED ?? 9), numRuns: 360, unbiased: true })
    .map((step, index) => ({
      ...step,
      tag: `step ${index}`,
      to: ((step.account + step.distance - 1) % 6) + 1,
    }));
  const left = [...steps];
  async function user() {
    for (let step; (step = left.shift());) {
      const asked = step.isRepeated ? servers : [servers[step.server]];
      const replies = await Promise.all(asked.map((server) => send(server, ...request(step))));
      expect(replies.at(-1)).toEqual(replies[0]);
      step.reply = replies[0];
    }
  }
  await Promise.all(Array.from({ length: 12 }, user));

  // The history proposes the order. Every reply, and all that is stored, must be what that order gives.
  const states = [{ accounts: Array.from({ length: 6 }, () => ({ balance: 100, limit: 0 })), entries: [] }];
  for (const id of await commitsIn(db)) {
    const step = steps.find(({ reply }) => reply.receipt?.id === id);
    const [state, said] = apply(states.at(-1), step);
    expect(step.reply.effects[0]?.message.replaceAll(',', ''), step.tag).toBe(said);
    states.push(state);
  }
  const stored = async (route) =>
    (await send(servers[0], `GET ${route}&limit=1000`)).rows.map(({ data }) => data);
  expect(await stored('Account?sort=id')).toMatchObject(states.at(-1).accounts);
  expect(await stored('Entry?sort=number')).toMatchObject(
    states.at(-1).entries.map((tag, index) => ({ tag, number: index + 1 })),
  );
  expect(steps.filter(({ reply }) => reply.receipt)).toHaveLength(states.length - 1);
  expect(states.length).toBeGreaterThan(steps.length / 3);

  for (const step of steps.filter(({ reply }) => reply.error)) {
    const possible =
      step.reply.status === 409 ? ['Someone else changed'] : states.map((state) => apply(state, step)[1]);
    expect(possible, step.tag).toContain(step.reply.error.message.replace(/ the data while.*/, ''));
  }
  const runs = await Promise.all(servers.map((server) => send(server, 'POST Account/actions/runs', {})));
  expect(runs.flatMap(({ effects }) => JSON.parse(effects[0].message)).toSorted()).toEqual(
    steps.flatMap(({ type, tag }) => (type === 'limit' ? [] : tag)).toSorted(),
  );
});

test('where a process dies amid a slow action, its record comes free, and a repeat does not run it again', async ({
  folder,
}) => {
  const db = await databases.create('postgres');
  folder.write(fixture('bank.ts'));
  const [dying, other] = await Promise.all(
    [[], ['--action-timeout', '3']].map((flags) =>
      serve(folder, 'domain.ts', db, '--module', 'host.ts', ...flags),
    ),
  );
  const post = (server, account, tag, wait) => send(server, ...request({ type: 'post', account, tag, wait }));
  const runsOf = async (server) =>
    JSON.parse((await send(server, 'POST Account/actions/runs', {})).effects[0].message);
  post(dying, 1, 'hung', 600_000).catch(() => undefined);
  // This gets its turn only once the first has given up its own.
  await expect.poll(() => runsOf(dying)).toEqual(['hung']);
  dying.child.kill('SIGKILL');
  expect((await post(other, 1, 'hung', 600_000)).error.message).toContain('interrupted');
  expect((await post(other, 1, 'late', 5000)).error.message).toContain('took too long');
  expect((await post(other, 1, 'quick', 0)).effects[0].message).toBe('1');
  expect(await runsOf(other)).toEqual(['late', 'quick']);
});

for (const kind of ['sqlite', 'postgres'])
  test(`an action whose process dies at once does not run again for a repeat, on ${kind}`, async ({
    folder,
  }) => {
    const db = await databases.create(kind);
    folder.write({
      'domain.ts': `
        import { Entity } from 'beanpath';
        @Entity() export class Fuse {
          name = '';
          blow(): void { (globalThis as any).process.kill((globalThis as any).process.pid, 'SIGKILL'); }
        }
        export const seed = () => [new Fuse()];`,
      'host.ts': "export const authenticate = () => ({ id: 'clerk' });",
    });
    const blow = async () =>
      send(
        await serve(folder, 'domain.ts', db, '--module', 'host.ts'),
        'POST Fuse/1/actions/blow',
        {},
        'once',
      );
    await expect(blow()).rejects.toThrow('fetch failed');
    expect((await blow()).error.message).toContain('interrupted');
  });

test("a stray promise or timer of the domain is logged, and one of the host's still ends the process", async ({
  folder,
}) => {
  folder.write({
    'domain.ts': `
      import { Entity } from 'beanpath';
      function leaveFaults(where: string): void {
        void Promise.reject(new Error('A promise of ' + where));
        setTimeout(() => { throw new Error('A timer of ' + where); });
      }
      @Entity() export class Lamp {
        name = '';
        flicker(): void { leaveFaults('an action'); }
        validateName(): boolean { leaveFaults('a rule'); return true; }
      }
      export function seed() { leaveFaults('the seed'); return [new Lamp()]; }`,
    'host.ts': `
      export function authenticate(request: Request) {
        if (request.url.endsWith('/Fault')) void Promise.reject(new Error('A promise of the host'));
        return { id: 'clerk' };
      }`,
  });
  const server = await serve(folder, 'domain.ts', 'lamps.sqlite', '--module', 'host.ts');
  expect((await send(server, 'POST Lamp/1/actions/flicker', { values: { name: 'Hall' } })).status).toBe(200);
  for (const where of ['the seed', 'an action', 'a rule'])
    for (const what of ['promise', 'timer'])
      await expect.poll(server.output).toContain(`A ${what} of ${where}`);
  expect((await send(server, 'GET Lamp')).total).toBe(1);
  const exit = once(server.child, 'exit');
  await send(server, 'GET Fault').catch(() => undefined);
  expect((await exit)[0]).toBe(1);
});
