import {
  createApp,
  dataProviderStore,
  Disabled,
  Entity,
  memoryStore,
  Refusal,
  Roles,
  serverStore,
  Unique,
} from 'beanpath';
import { createServer, sqlStore } from 'beanpath/server';
import { storeConformance } from 'beanpath/testing';
import { afterAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { runtimeOf } from '../app/app.ts';
import { importInto } from '../app/files/fixtures/files.ts';
import { backUp, restoring } from '../app/files/store-backup.ts';
import { openScreen, startApp } from '../app/fixtures/headless.ts';
import { temporaryDatabases } from './fixtures/databases.ts';

const databases = temporaryDatabases();
afterAll(() => databases.stop());

@Entity({ key: 'name' })
class Club {
  name = '';
}

@Entity({ unique: [['club', 'seat']], rows: ({ id }) => (id === 'clerk' ? { isSecret: false } : undefined) })
class Member {
  id?: number;
  name = '';
  @Unique({ ignoreCase: true }) email = '';
  club?: Club;
  seat?: number;
  partner?: Member;
  isSecret = false;
  @Unique() @Disabled() badge = '';
  @Unique() @Roles('boss') account = '';

  swap(): void {
    [this.email, this.partner.email] = [this.partner.email, this.email];
  }

  shareEmail(): void {
    this.partner.email = this.email;
  }

  shareAccount(): void {
    this.account = this.partner.account;
  }
}

class Guest extends Member {
  @Unique() pass = '';
}

class DayGuest extends Guest {}

class Trainer extends Member {
  pass = '';
}

const entities = [Club, Member];
const make = (type, values) => Object.assign(new type(), values);
const taken = 'Another record already has this value';
const seatTaken = 'Another record already has this combination of Club, Seat';

function seed() {
  const club = make(Club, { name: 'Chess' });
  const ann = make(Member, {
    id: 1,
    name: 'Ann',
    email: 'änn@x.org',
    club,
    seat: 1,
    badge: 'A',
    account: 'SECRET-a',
  });
  const bob = make(Member, { id: 2, name: 'Bob', email: 'bob@x.org', club, seat: 2, partner: ann });
  return [ann, bob, make(Member, { id: 3, name: 'SECRET', email: 'spy@x.org', isSecret: true })];
}

async function serve(location, options?) {
  const server = await createServer({
    entities,
    seed,
    store: sqlStore(location, options),
    authenticate: () => ({ id: 'clerk' }),
    config: { 'log.level': 'silent' },
  });
  onTestFinished(() => server.close());
  const fetch = (url, init) => server.fetch(new Request(url, init));
  async function send(route, body, language = 'en') {
    const [method, path] = route.split(' ');
    const headers = { 'content-type': 'application/json', 'accept-language': language };
    const response = await fetch(`http://localhost/api${path}`, {
      method,
      headers,
      body: JSON.stringify(body),
    });
    return { status: response.status, ...(await response.json()) };
  }
  return { server, fetch, send };
}

async function appOn(kind) {
  if (kind === 'memory') return startApp({ entities, seed });
  if (kind !== 'a server') return startApp({ entities, seed, store: sqlStore(await databases.create(kind)) });
  const { fetch } = await serve(await databases.create('sqlite'));
  return startApp({ entities, store: serverStore('http://localhost/api', { fetch }) });
}

const emailsIn = async (app) =>
  (await app.repository(Member).find({ filter: { isSecret: false } })).map(({ email }) => email);

const shows = (form, path, error) =>
  vi.waitFor(() => expect(form.field(path).error).toBe(error), { timeout: 20_000 });

describe.each(['memory', 'sqlite', 'postgres', 'a server'])('on %s', (kind) => {
  test('a taken value shows at its field while typing, and goes with its cause', async () => {
    const screen = openScreen(await appOn(kind));
    const form = await screen.openRecord('Member', 2);
    form.enter({ email: 'ÄNN@x.org' });
    await shows(form, 'email', taken);
    form.enter({ email: 'BOB@x.org', seat: 1 });
    expect(form.field('email').error).toBeUndefined();
    await shows(form, 'seat', seatTaken);
    expect([form.field('email').error, form.field('club').error]).toEqual([undefined, undefined]);

    const other = await screen.openRecord('Member', 1);
    other.enter({ seat: 9 });
    await other.save();
    await shows(form, 'seat', undefined);
    expect(await form.save()).toBe(true);
  });

  test('a save is refused at the field, and the draft stays as it was', async () => {
    const app = await appOn(kind);
    const form = await openScreen(app).openNew('Member');
    form.enter({ name: 'Cy', email: 'SPY@x.org' });
    expect(await form.save()).toBe(false);
    expect([form.field('email').error, form.attention]).toEqual([taken, 'email']);
    expect(form.problem).not.toContain('SECRET');
    expect([form.field('name').value, form.field('email').value, form.isNew]).toEqual([
      'Cy',
      'SPY@x.org',
      true,
    ]);
    form.enter({ email: 'cy@x.org' });
    expect(await form.save()).toBe(true);
    expect(await emailsIn(app)).toEqual(['änn@x.org', 'bob@x.org', 'cy@x.org']);
  });

  test('an action may swap values, but not copy one', async () => {
    const app = await appOn(kind);
    const form = await openScreen(app).openRecord('Member', 2);
    await form.run('shareEmail');
    expect(form.problem).toBe(`Member Ann, Email: ${taken}`);
    expect(form.field('email').error).toBeUndefined();
    await form.run('swap');
    expect(await emailsIn(app)).toEqual(['bob@x.org', 'änn@x.org']);
  });

  test('an undo cannot bring back a value that has been taken since', async () => {
    const app = await appOn(kind);
    const screen = openScreen(app);
    const form = await screen.openRecord('Member', 2);
    form.enter({ email: 'rob@x.org' });
    await form.save();
    await app.repository(Member).save(make(Member, { email: 'Bob@x.org' }));
    expect(await screen.undo()).toContain(taken);
    expect(await emailsIn(app)).toEqual(['änn@x.org', 'rob@x.org', 'Bob@x.org']);
  });
});

describe.each(['memory', 'sqlite', 'postgres'])('in %s', (kind) => {
  test('code is bound too, and a subclass by its own rule', async () => {
    const members = (await appOn(kind)).repository(Member);
    for (const type of [Guest, Trainer, Trainer]) await members.save(make(type, { pass: 'P' }));
    for (const [path, record] of Object.entries({
      pass: make(DayGuest, { pass: 'P' }),
      email: make(Trainer, { email: 'BOB@X.ORG' }),
      badge: make(Member, { badge: 'A' }),
    })) {
      const refusal = await members.save(record).catch((error) => error);
      expect(refusal).toBeInstanceOf(Refusal);
      expect(refusal).toMatchObject({ path, reason: taken });
    }
    expect(await members.count()).toBe(6);
  });

  test('an import refuses the rows of twins, and lets the others swap', async () => {
    const app = await appOn(kind);
    const file = [
      'id,email,club,seat',
      '1,bob@x.org,Chess,1',
      '2,änn@x.org,Chess,2',
      ',SPY@x.org,,',
      ',new@x.org,Chess,2',
      ',new@x.org,Chess,3',
      ',NEW@x.org,,',
      ',,Chess,3',
      ',,Chess,',
    ];
    expect(await importInto(app, 'Member', file.join('\n'))).toMatchObject({
      added: 2,
      changed: 2,
      errors: [
        ['4', 'email', taken],
        ['5', 'club', seatTaken],
        ['7', 'email', 'Row 6 has this value too'],
        ['8', 'club', 'Row 6 has this combination of Club, Seat too'],
      ],
    });
    expect(await emailsIn(app)).toEqual(['bob@x.org', 'änn@x.org', 'new@x.org', '']);
  });

  test('a backup is restored over records that hold its values, unless it has twins itself', async () => {
    const app = await appOn(kind);
    const { catalog, store } = runtimeOf(app);
    const backup = await (await backUp(catalog, store)).text();
    const restore = async (text) => store.commit(await restoring(new Blob([text]), catalog, store));
    await importInto(app, 'Member', 'id,email\n1,bob@x.org\n2,rob@x.org\n,änn@x.org');
    await expect(restore(backup.replace('änn@', 'SPY@'))).rejects.toThrow(
      'Member 1 would have the same email as another record',
    );
    await restore(backup);
    expect(await emailsIn(app)).toEqual(['änn@x.org', 'bob@x.org']);
  });
});

describe.each(['sqlite', 'postgres'])('a server on %s', (kind) => {
  test('answers 422 at the field, in the language of the request, and names nothing secret', async () => {
    const { send } = await serve(await databases.create(kind));
    const replies = [
      await send('POST /records/Member', { values: { email: 'Spy@x.org' } }),
      await send('PATCH /records/Member/2', { values: { seat: 1 } }, 'de'),
      await send('POST /records/Member/2/actions/shareAccount', {}),
    ];
    expect(replies).toMatchObject([
      { status: 422, error: { type: 'invalid', path: 'email', reason: taken } },
      {
        status: 422,
        error: { type: 'invalid', path: 'seat', reason: expect.stringContaining('Kombination') },
      },
      { status: 422, error: { type: 'refused' } },
    ]);
    expect(JSON.stringify(replies)).not.toMatch(/secret|account/i);
  });

  test('tells of twins only at fields that the user can edit', async () => {
    const { send } = await serve(await databases.create(kind));
    const ask = async (values) =>
      (await send('POST /twins', { subject: { entity: 'Member', key: 2 }, values })).twins;
    expect(await ask({ email: 'spy@x.org' })).toEqual({ email: taken });
    expect([await ask({ badge: 'A' }), await ask({ account: 'SECRET-a' })]).toEqual([{}, {}]);
  });

  test('lets one of many requests on two processes have a value', async () => {
    const location = await databases.create(kind);
    const servers = [await serve(location), await serve(location)];
    const replies = await Promise.all(
      Array.from({ length: 20 }, (_, index) =>
        servers[index % 2].send('POST /records/Member', {
          values: { email: index < 10 ? 'é@x.org' : 'É@x.org' },
        }),
      ),
    );
    const outcomes = replies.map(({ status, error }) => `${status} ${error?.path}`).toSorted();
    expect(outcomes).toEqual(['200 undefined', ...Array(19).fill('422 email')]);
  });

  test('previews a long import in few queries', async () => {
    const queries = [];
    const { send } = await serve(await databases.create(kind), { onQuery: (text) => queries.push(text) });
    const rows = Array.from({ length: 4000 }, (_, number) => ({
      number,
      values: { email: `${number}@x.org` },
    }));
    rows[3500].values.email = 'SPY@x.org';
    queries.length = 0;
    const { added, errors } = await send('POST /import', { target: 'Member', rows });
    expect([added, errors]).toEqual([3999, [{ row: 3500, path: 'email', cause: taken }]]);
    expect(queries.length).toBeLessThan(20);
  });
});

test('a store that cannot hold unique rules is refused where there are any, and still conforms', async () => {
  const firstRelease = () => ({ ...memoryStore(), areTaken: undefined });
  for (const store of [firstRelease(), dataProviderStore({})])
    await expect(createApp({ entities, store, config: { 'log.level': 'silent' } }).start()).rejects.toThrow(
      'Member declares email unique, but this store cannot hold that',
    );
  await startApp({ entities: [Club], store: firstRelease() });
  for (const { run } of storeConformance(firstRelease)) await run();
  const careless = storeConformance(() => {
    const store = memoryStore();
    return { ...store, open: (tables) => store.open(tables.map((table) => ({ ...table, unique: [] }))) };
  });
  await expect(careless.find(({ name }) => name.includes('refuses a twin')).run()).rejects.toThrow(
    'Expected a ConflictError',
  );
});
