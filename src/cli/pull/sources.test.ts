import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { temporaryDatabases } from '../../server/fixtures/databases.ts';
import { visiting } from '../../stores/sql/connecting/ownership.ts';
import { asRole, loadOddities } from '../../stores/sql/foreign/fixtures/oddities.ts';
import { runOn } from '../../stores/sql/foreign/fixtures/samples.ts';
import { describeDatabase } from '../../stores/sql/foreign/schema/describe.ts';
import { declarationFor, sourcesFor } from './sources.ts';

const databases = temporaryDatabases();
afterAll(() => databases.stop());

async function described(script, kind = 'sqlite') {
  const location = await databases.create(kind);
  await runOn(location, script);
  return visiting(location, describeDatabase);
}

const pulled = async (script, kind?) => Object.fromEntries(sourcesFor(await described(script, kind)).files);

const classOf = (text) => text.slice(text.indexOf('\n\n') + 2);

test('the manual shows what is written', async () => {
  const files = await pulled(`
    create table authors (id integer primary key, first_name text not null, last_name text not null);
    create table books (
      book_id integer primary key, title varchar(200) not null unique,
      editor_id integer references authors on delete set null,
      state text not null default 'draft' check (state in ('draft', 'published')), published_on date
    );
    create table book_authors (author_id references authors, book_id references books, primary key (author_id, book_id))`);
  expect(Object.keys(files)).toEqual(['domain.ts', 'author.ts', 'book.ts']);
  expect(readFileSync(new URL('../../../docs/pull.md', import.meta.url), 'utf8')).toContain(
    `${classOf(files['author.ts'])}\n${classOf(files['book.ts'])}`,
  );
});

test('a class has a name in the singular that nothing else has', async () => {
  const tables = 'people statuses order_items media sms caches user users maps domains 2fa_codes'.split(' ');
  const files = await pulled(
    tables.map((name) => `create table "${name}" (id integer primary key);`).join(''),
  );
  expect(files['domain.ts'].match(/(?<=\{ )\w+/g).join(' ')).toBe(
    'Table2faCode Cache Domain MapRecord Media OrderItem Person Sms Status User UserRecord',
  );
  expect(files['domain-entity.ts']).toContain('export class Domain {');
  expect(files['map-record.ts']).toContain("@Title('Map')");
  expect(files['user-record.ts']).not.toContain('@Title');
});

test("SQLite's integers are bigints where they hold such values", async () => {
  const files = await pulled(
    'create table posts (id integer primary key, likes integer, thread integer); insert into posts values (1234567890123456789, 1, -1234567890123456789)',
  );
  expect(files['post.ts']).toMatch(/id\?: bigint;[^]*likes\?: number;[^]*thread\?: bigint;/);
});

test('names that may be absent are no label, and the books of a migration tool are read-only', async () => {
  const files =
    await pulled(`create table users (id integer primary key, first_name text, last_name text, email text not null);
    create table schema_migrations (version text primary key)`);
  expect(files['user.ts']).toContain('return this.email;');
  expect(files['schema-migration.ts']).toContain('write: []');
});

test('a mark that all tables start with is left out', async () => {
  const files = await pulled(
    [...'abcde'].map((name) => `create table tbl_${name}x (id integer primary key);`).join(''),
  );
  expect(files['ax.ts']).toContain("@Entity({ table: 'tbl_ax' })\nexport class Ax {");
});

test('names that PostgreSQL has folded get their words back', async () => {
  const files = await pulled(
    `create table SalesOrder (SalesOrderID int constraint "PK_SalesOrder_SalesOrderID" primary key, OrderTotal int);
     comment on column SalesOrder.OrderTotal is 'The total in cents.'`,
    'postgres',
  );
  expect(classOf(files['sales-order.ts'])).toBe(`@Entity({ table: 'salesorder', key: 'salesOrderId' })
export class SalesOrder {
  salesOrderId?: number;
  /** The total in cents. */
  @Property(z.int()) orderTotal?: number;
}
`);
}, 60_000);

test('secrets are hidden, and what only tells of them is not', async () => {
  const secret =
    'password encrypted_password PasswordHash user_pass api_key accessToken client_secret otp_seed salt';
  const open = 'token_type token_id passport compass data_key key sort_key';
  const columns = `${secret} ${open}`.split(' ').map((name) => `${name} text`);
  const files = await pulled(`
    create table account (id integer primary key, ${columns}, token_count integer, password_changed_at datetime);
    create table api_keys (id integer primary key, key text);
    create table session (session_key text primary key, expires date)`);
  expect(files['account.ts'].match(/(?<=@Hidden\(\) )\w+/g).join(' ')).toBe(
    'password encryptedPassword passwordHash userPass apiKey accessToken clientSecret otpSeed salt',
  );
  expect(files['api-key.ts']).toContain('@Hidden() key?: string;');
  expect(files['session.ts']).toMatch(/its key looks like a secret[^]*key: \[\][^]*@Hidden\(\) sessionKey/);
});

test('a key is typed in unless it is an id, and keys that lead in a circle stay values', async () => {
  const files = await pulled(`
    create table season (year int primary key);
    create table hen (id int primary key references egg);
    create table egg (id int primary key references hen);
    create table nest (hen_id int primary key references hen)`);
  expect(files['season.ts']).toContain('year!: number;');
  expect(files['hen.ts']).toMatch(/id!: number;\n  @Disabled.* egg\?: Egg;/);
  expect(files['nest.ts']).toMatch(/key: 'hen'[^]*hen!: Hen;/);
});

test('a label follows the references of a key, as far as a store does', async () => {
  const files = await pulled(`
    create table person (id integer primary key, name text not null);
    create table worker (id int primary key references person);
    create table seller (id int primary key references worker);
    create table quota (id int references seller, year int, primary key (id, year))`);
  expect(files['seller.ts']).toContain('return this.worker.person.name;');
  expect(files['quota.ts']).toContain('return `${this.year}`;');
});

test.each([
  ['', true],
  [', id integer primary key, created_at datetime', true],
  [', quantity integer not null default 1, primary key (a_id, b_id)', false],
  [', note text, primary key (a_id, b_id)', false],
  [', id integer primary key, at datetime default current_timestamp', false],
  [', unique (a_id)', false],
])('two foreign keys with "%s" are a list: %s', async (rest, isList) => {
  const files = await pulled(`
    create table a (id integer primary key); create table b (id integer primary key);
    create table pair (a_id int not null references a, b_id int not null references b ${rest})`);
  expect([files['a.ts'].includes("through: 'pair'"), 'pair.ts' in files]).toEqual([isList, !isList]);
});

test('many tables are grouped by their first words', async () => {
  const names = ['shop', 'blog'].flatMap((app) => [...'abcdefghijklmnop'].map((name) => `${app}_${name}x`));
  const files = await pulled(
    [...names, 'lone'].map((name) => `create table ${name} (id integer primary key);`).join(''),
  );
  expect(files['domain.ts']).toContain('imports: [blogModule, shopModule, otherModule]');
  expect(files['domain.ts']).toContain("defineModule({ name: 'other', entities: [Lone] })");
});

test('a column that a class lacks is declared under a free name', async () => {
  const [table] = (
    await described('create table films (title varchar(9) not null unique, fee numeric(4, 1))')
  ).tables;
  expect(declarationFor(table, table.columns[0])).toEqual([
    "@Title('Title') @Unique() @Property(z.string().max(9), { column: 'title' }) filmTitle!: string;",
  ]);
  expect(declarationFor(table, table.columns[1])).toEqual(['fee?: Decimal;']);
});

describe('the oddities of PostgreSQL', () => {
  let location, info;
  beforeAll(async () => {
    location = await loadOddities(databases, 'postgres');
    info = await visiting(location, describeDatabase);
  }, 60_000);

  test.each([
    ['city.ts', "@Property({ column: 'country_code' }) country?: Country;"],
    ['task.ts', "@Property({ column: ['project_number', 'tenant_id'] }) project!: Project;"],
    ['project.ts', "key: ['tenant', 'number']"],
    ['setting.ts', "key: 'name'"],
    ['note.ts', "return `Note ${this.id ?? ''}`;"],
    ['event-log.ts', 'key: []'],
    ['line-item.ts', '@Disabled() total?: Decimal;'],
    ['line-item.ts', '@Property(z.iso.datetime({ local: true })) createdAt?: string;'],
    ['specimen.ts', '@Unique({ ignoreCase: true })'],
    ['specimen.ts', "@Property(z.string().max(12)) nickname = 'none';"],
    ['user.ts', 'write: { create: [] }'],
    ['user.ts', "{ table: 'follows', from: 'follower_id', to: 'followed_id' } }) follows: User[] = [];"],
    ['visit.ts', "import type { ArchiveUser } from './archive/archive-user.ts';"],
    ['domain.ts', "defineModule({ name: 'archive', entities: [ArchiveUser] })"],
    ['domain.ts', '// not_yet is left out'],
  ])('%s has %s', (file, text) => {
    expect(sourcesFor(info).files.get(file)).toContain(text);
  });

  test('a key into what is left out is a plain value, and two tables bring their join table', () => {
    expect(sourcesFor(info, { schemas: ['public'] }).files.get('visit.ts')).toContain('userId?: number;');
    const { files } = sourcesFor(info, { tables: ['users', 'TAGS'], isReadOnly: true });
    expect([...files.keys()]).toEqual(['domain.ts', 'tag.ts', 'user.ts']);
    expect(files.get('user.ts')).toMatch(/write: \[\][^]*cityId\?: number;[^]*tags: Tag\[\]/);
  });

  test('the classes follow the grants', async () => {
    const { files, warnings } = sourcesFor(await visiting(asRole(location, 'clerk'), describeDatabase));
    expect([...files.keys()]).toEqual(['domain.ts', 'city.ts', 'note.ts', 'tag.ts', 'user.ts']);
    expect(files.get('city.ts')).toContain('write: []');
    expect(files.get('note.ts')).not.toContain('write');
    expect(files.get('user.ts')).toContain('  firstName!: string;\n  @Disabled() lastName!: string;');
    expect(warnings).toContain('users: The column api_key is left out, since the role may not read it.');
  });

  test('where nothing is left, one line says why', async () => {
    const stranger = await visiting(asRole(location, 'stranger'), describeDatabase);
    expect(() => sourcesFor(stranger)).toThrow('The role may read none of the tables.');
    expect(() => sourcesFor({ ...info, tables: [] })).toThrow('The database has no tables.');
    expect(() => sourcesFor(info, { schemas: ['archiv'] })).toThrow(
      'schema "archiv". Did you mean `archive`?',
    );
    expect(() => sourcesFor(info, { tables: ['citys'] })).toThrow('no table "citys". Did you mean `cities`?');
    expect(() => sourcesFor(info, { tables: ['not_yet'] })).toThrow('has not been populated');
  });
});
