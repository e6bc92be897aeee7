import { appendFileSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { checkout, Folder } from '../../../e2e/outside.ts';
import { temporaryDatabases } from '../../server/fixtures/databases.ts';
import { asRole, loadOddities } from '../../stores/sql/foreign/fixtures/oddities.ts';
import { lacksSamples, loadSample, runOn, sampleNames } from '../../stores/sql/foreign/fixtures/samples.ts';

const databases = temporaryDatabases();
afterAll(() => databases.stop());

function newFolder() {
  const folder = new Folder();
  onTestFinished(() => folder.remove());
  return folder;
}

const filesIn = (folder, out) =>
  Object.fromEntries(
    readdirSync(path.join(folder.path, out), { recursive: true })
      .filter((name) => name.endsWith('.ts'))
      .map((name) => [name, readFileSync(path.join(folder.path, out, name), 'utf8')]),
  );

const compilerOptions = {
  target: 'es2023',
  module: 'preserve',
  types: [],
  strict: true,
  noUnusedLocals: true,
  verbatimModuleSyntax: true,
  allowImportingTsExtensions: true,
  noEmit: true,
  skipLibCheck: true,
  paths: {
    beanpath: [path.join(checkout, 'dist/index.d.ts')],
    'beanpath/decimal': [path.join(checkout, 'dist/entries/decimal.d.ts')],
    zod: [path.join(checkout, 'node_modules/zod/index.d.ts')],
  },
};

/** `load` is called twice, so that the same schema is read from two databases. */
async function expectSoundClasses(load) {
  const folder = newFolder();
  for (const out of ['domain', 'again'])
    expect(await folder.beanpath(`pull --db ${await load()} --out ${out}`)).toMatchObject({ code: 0 });
  expect(filesIn(folder, 'again')).toEqual(filesIn(folder, 'domain'));
  expect(await folder.beanpath('check domain/domain.ts')).toEqual({
    code: 0,
    stdout: '0 errors, 0 warnings\n',
    stderr: '',
  });
  folder.write({ 'tsconfig.json': { compilerOptions, include: ['domain'] } });
  const tsc = path.join(checkout, 'node_modules/typescript/bin/tsc');
  expect(await folder.try(process.execPath, [tsc])).toMatchObject({ code: 0, stdout: '' });
}

/** Each of them as the name of a table and of a column, as a comment, a default and a label. */
const awkward = [
  ...'constructor __proto__ toString then title name id class default z Decimal Entity Property Object Symbol'.split(
    ' ',
  ),
  ...'domain digits hide_edit disableDelete get_name validate columnOrder $row _x 1 % ß İ 😀 ../up a.b'.split(
    ' ',
  ),
  '\'"`${x}\\',
  '*/ @ts-nocheck /*',
  'two\nlines\u2028\u202e',
];

function awkwardSchema() {
  const [name, text] = ['"', "'"].map(
    (quote) => (raw) => quote + raw.replaceAll(quote, quote + quote) + quote,
  );
  const columns = awkward.map((each) => `${name(each)} text default ${text(each)}`);
  const tables = awkward.map(
    (each) => `
      create table ${name(each)} (pk serial primary key, ${name(each)} int references wide, label labels);
      comment on table ${name(each)} is ${text(each)};
      comment on column wide.${name(each)} is ${text(each)};`,
  );
  return `
    create type labels as enum (${awkward.map(text)}, '');
    create type nothing as enum ();
    create table wide (pk serial primary key, ${columns}, n nothing, j jsonb not null default '{"a": [1]}',
      at timestamptz default '2020-01-01 00:00+00', flags boolean[], days date[], big bigint[] default '{1}', ids uuid[]);
    create table empty ();
    create schema "../up"; create table "../up".wide (id int primary key);
    create schema "import"; create table "import".wide (id int primary key);
    ${tables.join('')}`;
}

describe(
  'the classes are the same on every run, type-check, and pass the checks',
  { timeout: 300_000 },
  () => {
    test.skipIf(lacksSamples).each(sampleNames)('for %s, where ../shared/data/databases has it', (name) =>
      expectSoundClasses(() => loadSample(databases, name)),
    );

    test.each(['postgres', 'sqlite'] as const)('for the oddities of %s', (kind) =>
      expectSoundClasses(() => loadOddities(databases, kind)),
    );

    test('for a limited role', () =>
      expectSoundClasses(async () => asRole(await loadOddities(databases, 'postgres'), 'clerk')));

    test('for awkward names', () =>
      expectSoundClasses(async () => {
        const location = await databases.create('postgres');
        await runOn(location, awkwardSchema());
        return location;
      }));
  },
);

test('a second pull keeps edits, and says what is left to do', async () => {
  const [folder, location] = [newFolder(), await databases.create('sqlite')];
  await runOn(
    location,
    ['a', 'b', 'c'].map((name) => `create table ${name} (id integer primary key);`).join(''),
  );
  expect((await folder.beanpath(`pull --db ${location}`)).stdout).toBe(
    'Wrote 4 files. The domain file is domain/domain.ts.\n',
  );
  for (const name of ['a.ts', 'domain.ts'])
    appendFileSync(path.join(folder.path, 'domain', name), '// Mine\n');
  const before = filesIn(folder, 'domain');
  await runOn(
    location,
    'alter table a add x; alter table b add x; drop table c; create table d (id integer primary key)',
  );
  const { code, stderr } = await folder.beanpath(`pull --db ${location}`);
  expect(code).toBe(0);
  expect(stderr).toMatch(
    /Kept domain\/a\.ts[^]*the classes of: d\.ts[^]*domain\/c\.ts is from an earlier pull/,
  );
  expect(filesIn(folder, 'domain')).toEqual({
    ...before,
    'b.ts': expect.stringContaining('x?: string;'),
    'd.ts': expect.stringContaining('class D {'),
  });
}, 60_000);

test('bad input gets one line, and nothing is written', async () => {
  const [folder, location] = [newFolder().write({ file: '' }), await loadOddities(databases, 'sqlite')];
  for (const [args, code, line] of [
    ['', 2, 'Name the database with --db.'],
    ['--db missing.sqlite', 1, 'missing.sqlite'],
    [`--db ${await databases.create('postgres')}`, 1, 'The database has no tables.'],
    [`--db ${location} --schema main`, 1, 'SQLite has no schemas.'],
    [`--db ${location} --tables tags,citys`, 1, 'There is no table "citys".'],
    [`--db ${location} --tables=`, 2, '--tables needs a name.'],
    [`--db ${location} --out file`, 2, '--out must be a folder'],
  ]) {
    const result = await folder.beanpath(`pull ${args}`);
    expect(result).toEqual({ code, stdout: '', stderr: expect.stringContaining(line) });
    expect(result.stderr.trim()).not.toContain('\n');
  }
  expect(existsSync(path.join(folder.path, 'domain'))).toBe(false);
}, 120_000);
