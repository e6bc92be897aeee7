import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { temporaryDatabases } from '../src/server/fixtures/databases.ts';
import { lacksSamples, loadSample, runOn } from '../src/stores/sql/foreign/fixtures/samples.ts';
import { at, button, cells, choose, dialog, expect, heading, link, pick, save, test } from './browsing.ts';
import { command } from './outside.ts';

let databases;
test.beforeAll(() => void (databases = temporaryDatabases()));
test.afterAll(() => databases.stop());

const open = (folder, location, flags = [], env = {}) =>
  folder.serve([command, 'open', location, '--port', '0', ...flags], env);

const notes =
  "create table note (id integer primary key, title text not null); insert into note values (1, 'First')";

/** Unlike `fetch`, this sends any header as it is given. */
async function ask(url, { body, ...options } = {}) {
  const request = http.request(url, {
    ...options,
    headers: { 'content-type': 'application/json', ...options.headers },
  });
  const [response] = await once(request.end(body && JSON.stringify(body)), 'response');
  return { status: response.statusCode, text: String(Buffer.concat(await response.toArray())) };
}

test.describe('on Pagila', () => {
  test.skip(lacksSamples, 'The sample databases are not in ../shared');
  const actors = async (db) =>
    (await runOn(db, 'select actor_id from film_actor where film_id = 1 order by 1')).map(
      (row) => row.actor_id,
    );

  test("with --write, a film's actors are changed", async ({ page, folder }) => {
    const db = await loadSample(databases, 'pagila');
    const before = await actors(db);
    const { url } = await open(folder, db, ['--write']);
    await page.goto(url);
    await link(page.getByRole('navigation'), 'Films').click();
    await link(page, 'ACADEMY DINOSAUR').click();
    await expect(at(page, 'actors')).toContainText('GUINESS');
    await button(at(page, 'actors'), 'Remove row 1').click();
    await pick(page, at(page, 'actors').getByRole('combobox'), 'LOLLOBRIGIDA');
    await save(page);
    expect(await actors(db)).toEqual([5, ...before.slice(1)]);
    await choose(page, 'More', 'History');
    await expect(dialog(page)).toContainText('Actors');
  });

  test('without it, nothing can be changed', async ({ page, folder }) => {
    const db = await loadSample(databases, 'pagila');
    const { url } = await open(folder, db);
    await page.goto(`${url}#/Film`);
    await expect(link(page, 'ACADEMY DINOSAUR')).toBeVisible();
    await expect(link(page, 'New')).toHaveCount(0);
    await link(page, 'ACADEMY DINOSAUR').click();
    await expect(at(page, 'actors')).toContainText('GUINESS');
    await expect(page.locator('.bp-form').getByRole('textbox')).toHaveCount(0);
    for (const name of ['Save', 'Delete', 'Remove row 1']) await expect(button(page, name)).toHaveCount(0);
    const { version } = JSON.parse((await ask(`${url}api/records/Actor/1`)).text);
    const values = { firstName: 'A', lastName: 'B' };
    for (const [method, route, body] of [
      ['PATCH', 'Actor/1', { version, values }],
      ['POST', 'Actor', { values }],
      ['DELETE', `Actor/1?version=${version}`],
    ])
      expect((await ask(`${url}api/records/${route}`, { method, body })).status, method).toBe(403);
    expect(await runOn(db, "select 1 from actor where first_name = 'A'")).toEqual([]);
  });
});

test('open leaves no file, and neither prints nor sends the password', async ({ page, folder }) => {
  const db = await databases.create('postgres');
  await runOn(db, `${notes}; create role reader login password 's3cret'; grant select on note to reader`);
  const scratch = path.join(folder.path, 'tmp');
  mkdirSync(scratch);
  const { url, child, output } = await open(folder, db.replace('postgres:password', 'reader:s3cret'), [], {
    TMPDIR: scratch,
  });
  const sent = [];
  page.on('requestfinished', (request) => sent.push(request.response().then((response) => response.text())));
  await page.goto(url);
  await expect(cells(page, 'title')).toHaveText(['First']);
  await expect(page).toHaveTitle(new RegExp(new URL(db).pathname.slice(1)));
  expect(sent.length).toBeGreaterThan(2);
  expect([output(), ...(await Promise.all(sent))].join()).not.toContain('s3cret');
  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([0, null]);
  expect(readdirSync(folder.path, { recursive: true })).toEqual(['tmp']);
});

test('with --own-db, history outlasts the command', async ({ page, folder }) => {
  await runOn(path.join(folder.path, 'notes.db'), notes);
  const flags = ['--write', '--own-db', 'own.db'];
  const first = await open(folder, 'notes.db', flags);
  await page.goto(`${first.url}#/Note/1`);
  await page.getByLabel('Title').fill('Changed');
  await save(page);
  await once(first.child.kill() && first.child, 'exit');
  await page.goto(`${(await open(folder, 'notes.db', flags)).url}#/Note/1`);
  await choose(page, 'More', 'History');
  await expect(dialog(page)).toContainText(/First.*Changed/);
});

test('another origin can neither read, write, frame nor open it', async ({ page, folder }) => {
  const db = path.join(folder.path, 'notes.db');
  await runOn(db, notes);
  const { url } = await open(folder, db, ['--write']);
  const { port } = new URL(url);
  const other = http.createServer((_, response) =>
    response
      .setHeader('content-type', 'text/html')
      .end(`<iframe src="${url}"></iframe><a href="${url}">Admin</a>`),
  );
  await once(other.listen(0, '127.0.0.1'), 'listening');
  try {
    // Another port is the same site, and another name is another.
    for (const name of ['127.0.0.1', 'localhost']) {
      await page.goto(`http://${name}:${other.address().port}/`);
      const outcomes = await page.evaluate(async (route) => {
        const write = { method: 'POST', body: '{"values":{"title":"Planted"}}' };
        const tries = [
          {},
          { mode: 'no-cors' },
          { ...write, mode: 'no-cors' },
          { ...write, headers: { 'content-type': 'application/json' } },
        ];
        return (await Promise.allSettled(tries.map((init) => fetch(route, init)))).map(
          ({ status }) => status,
        );
      }, `${url}api/records/Note`);
      expect(outcomes).toEqual(Array(4).fill('rejected'));
      expect(page.frames()[1].url()).not.toContain(port);
      await link(page, 'Admin').click();
      await expect(page.locator('body')).toContainText('Requests from other sites are refused');
    }
  } finally {
    other.close().closeAllConnections();
  }
  for (const [headers, status] of [
    [{}, 200],
    [{ host: `localhost:${port}` }, 200],
    [{ host: `rebound.example:${port}`, 'sec-fetch-site': 'same-origin' }, 403],
    [{ host: `localhost.example:${port}` }, 403],
    [{ origin: 'http://127.0.0.1:1' }, 403],
    [{ origin: 'null' }, 403],
    [{ 'sec-fetch-site': 'same-site' }, 403],
  ])
    expect((await ask(`${url}api/records/Note`, { headers })).status, JSON.stringify(headers)).toBe(status);
  expect(await runOn(db, 'select title from note')).toEqual([{ title: 'First' }]);
  await page.goto('about:blank');
  await page.goto(`${url}#/Note/1`);
  await expect(heading(page)).toHaveText('First');
});

test('another user of the machine is refused', async ({ folder }) => {
  test.skip(
    process.platform !== 'linux' || process.getuid() !== 0,
    'Only root on Linux can act as another user',
  );
  await runOn(path.join(folder.path, 'notes.db'), notes);
  const { url } = await open(folder, 'notes.db');
  const asUser = (id) =>
    folder.run(process.execPath, [
      '-e',
      `process.setuid(${id}); fetch('${url}api/records/Note').then((reply) => reply.text()).then(console.log)`,
    ]);
  expect(await asUser(0)).toContain('First');
  expect(await asUser(65_534)).toBe('This admin answers only the user who started it.\n');
});

const noteClass = (more = '') => `import { Entity } from 'beanpath';
@Entity({ table: 'note' }) export class Note { id?: number; title!: string; ${more} }`;

for (const kind of ['sqlite', 'postgres']) {
  const tablesOf = async (db) =>
    (
      await runOn(
        db,
        kind === 'sqlite'
          ? 'select name from sqlite_master'
          : "select tablename as name from pg_tables where schemaname = 'public'",
      )
    ).map(({ name }) => name);

  test(`on ${kind}, check tells of drift both ways, and its lines mend it`, async ({ folder }) => {
    test.slow();
    const db = await databases.create(kind);
    await runOn(
      db,
      `${notes}; create table tag (id integer primary key, name text, colour text); create table old (id integer primary key)`,
    );
    const check = () => folder.beanpath(`check domain/domain.ts --db ${db}`);
    await folder.beanpath(`pull --db ${db}`);
    expect(await check()).toEqual({ code: 0, stdout: '0 errors, 0 warnings\n', stderr: '' });
    folder.write({ 'empty.json': { format: 'beanpath backup', version: 1, tables: {} } });
    expect(
      (await folder.beanpath(`import domain/domain.ts empty.json --all --replace --db ${db}`)).stderr,
    ).toContain("not for another application's tables");

    await runOn(
      db,
      `alter table note add due_on date; alter table note add main_tag_id integer references tag (id);
      create table note_tag (note_id integer references note (id), tag_id integer references tag (id), primary key (note_id, tag_id));
      create table author (id integer primary key, name text)`,
    );
    const added = await check();
    expect(added).toMatchObject({ code: 0, stdout: expect.stringContaining('0 errors, 4 warnings') });
    const [dueOn, mainTag, tags, author] = added.stdout.split(/^\S.*\n/m).slice(1);
    expect([dueOn, mainTag, tags]).toEqual([
      '    @Property(z.iso.date()) dueOn?: string;\n',
      '    mainTag?: Tag;\n',
      "    @Property({ through: 'note_tag' }) tags: Tag[] = [];\n",
    ]);
    const imports =
      "import { Property } from 'beanpath'; import * as z from 'zod'; import type { Tag } from './tag.ts';";
    folder.write({
      'domain/note.ts': imports + noteClass(dueOn + mainTag + tags),
      'domain/author.ts': author,
      'domain/domain.ts': `${folder.read('domain/domain.ts')}export * from './author.ts';`,
    });
    expect((await check()).stdout).toBe('0 errors, 0 warnings\n');

    folder.write({
      'narrow.ts': `import { Entity } from 'beanpath';
        @Entity({ table: 'fee' }) export class Fee { id?: number; state?: 'open'; amount?: number }`,
    });
    await runOn(
      db,
      "create table fee (id integer primary key, state text check (state in ('open', 'paid')), amount numeric(9, 2))",
    );
    expect((await folder.beanpath(`check narrow.ts --db ${db}`)).stdout).toMatch(
      /Fee.state: .*may also hold 'paid'[^]*Fee.amount: [^]*amount\?: Decimal/,
    );

    await runOn(db, 'alter table tag drop column colour; drop table old');
    const { code, stdout } = await check();
    expect(code).toBe(1);
    expect(stdout).toMatch(/^domain\/old.ts:\d+: error database-drift: Old: /m);
    expect(stdout).toMatch(/^domain\/tag.ts:\d+: error database-drift: Tag.colour: tag has no such column/m);
    expect(await folder.beanpath(`serve domain/domain.ts --db ${db}`)).toEqual({
      code: 1,
      stdout: '',
      stderr: expect.stringMatching(/^The classes do not fit the database.\n(  (Tag.colour|Old): .*\n){2}$/),
    });
  });

  test(`on ${kind}, no command creates a table in the other application's database`, async ({ folder }) => {
    test.slow();
    const db = await databases.create(kind);
    await runOn(db, notes);
    const bytes = kind === 'sqlite' && readFileSync(db);
    folder.write({ 'domain.ts': noteClass(), 'notes.csv': 'title\nSecond\n' });
    const input = 'long enough words\n';
    for (const [args, message] of [
      [`user add ann@example.com --db ${db}`, /looks like another application's/],
      [`user list --db ${db}`, /looks like another application's/],
      [`user add ann@example.com --own-db ${db}`, /holds the table "note"/],
      [`user add ann@example.com --db ${db} --own-db ${db}`, /must not be that of the other application/],
      [`serve domain.ts --db ${db} --own-db ${db}`, /must not be that of the other application/],
      [`export domain.ts Note --db ${db} --own-db ${db}`, /must not be that of the other application/],
      [`open ${db} --own-db ${db}`, /must not be that of the other application/],
      ['import domain.ts Note notes.csv', /Name the other application's database with --db/],
    ])
      expectOneLine(await folder.beanpath(args, { input }), message, args);
    expect(existsSync(path.join(folder.path, 'beanpath.sqlite'))).toBe(false);
    if (bytes) expect(readFileSync(db).equals(bytes)).toBe(true);

    expect(await folder.beanpath(`user add domain.ts ann@example.com --db ${db}`, { input })).toMatchObject({
      code: 0,
    });
    expect((await folder.beanpath('user list')).stdout).toContain('ann@example.com');
    expect((await folder.beanpath(`import domain.ts Note notes.csv --db ${db}`)).stdout).toContain('1 new');
    const env = { BEANPATH_DB: db, BEANPATH_OWN_DB: 'other.sqlite' };
    expect((await folder.beanpath('export domain.ts Note', { env })).stdout).toMatch(/1,First\s+2,Second/);
    expect(existsSync(path.join(folder.path, 'other.sqlite'))).toBe(true);
    expect(
      (await folder.serve([command, 'serve', 'domain.ts', '--db', db, '--port', '0'])).output(),
    ).not.toContain('Nobody');
    expect(await tablesOf(db)).toEqual(['note']);
  });
}

function expectOneLine({ code, stdout, stderr }, message, args) {
  expect(code, args).toBeGreaterThan(0);
  expect(stderr, args).toMatch(message);
  expect(`${stdout}${stderr}`.trim().split('\n'), args).toHaveLength(1);
}

test('a database that cannot be used gets one line from each command, with no password', async ({
  folder,
}) => {
  test.slow();
  const [db, empty] = [await databases.create('postgres'), await databases.create('postgres')];
  await runOn(db, `${notes}; create role guest login password 's3cret'`);
  const [guest, wrong] = ['guest:s3cret', 'postgres:s3cret'].map((user) =>
    db.replace('postgres:password', user),
  );
  folder.write({ 'domain.ts': noteClass(), 'notes.csv': 'title\nSecond\n', 'empty.db': '' });
  const withDb = [
    'pull --out domain',
    'check domain.ts',
    'serve domain.ts',
    'export domain.ts Note',
    'import domain.ts Note notes.csv',
    'user list',
  ];
  const cases = [
    ...['open', ...withDb.map((args) => `${args} --db`)].map((args) => [
      `${args} ${wrong}`,
      /Check the user and the password/,
    ]),
    [`open ${guest}`, /role/],
    [`open ${empty}`, /no tables/],
    ['open empty.db', /no tables/],
    ['open gone.db', /^gone.db: No such database/],
    ['serve domain.ts --db gone.db', /^gone.db: No such database/],
    ['open notes.csv', /^notes.csv: It is not a SQLite database/],
    [wrong, /no command "postgres:\/\/postgres:\*\*\*@/],
    [`open ${db} ${wrong}`, /Unexpected argument/],
    [`open ${db} --port=postgres://db/shop?password=s3cret`, /--port must be a number/],
    [`serve ${wrong}`, /No such file/],
    [`user ${wrong}`, /Say add/],
  ];
  for (const [args, message] of cases) {
    const result = await folder.beanpath(args);
    expectOneLine(result, message, args);
    expect(result.stderr, args).not.toContain('s3cret');
  }
  for (const args of [`open ${wrong}`, `serve ${wrong}`, wrong]) {
    const { stderr } = await folder.beanpath(args, { env: { DEBUG: '1' } });
    expect(stderr).toContain('    at ');
    expect(stderr).not.toContain('s3cret');
  }
  expect(readdirSync(folder.path)).toEqual(['domain.ts', 'empty.db', 'notes.csv']);
});
