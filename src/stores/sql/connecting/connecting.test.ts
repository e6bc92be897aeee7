import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { linkSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { TLSSocket } from 'node:tls';
import { inspect } from 'node:util';
import { sql } from 'kysely';
import { afterAll, expect, onTestFinished, test, vi } from 'vitest';
import { freePort, temporaryDatabases } from '../../../server/fixtures/databases.ts';
import { runOn } from '../foreign/fixtures/samples.ts';
import { sqlStore } from '../sql-store.ts';
import { withoutPassword } from './location.ts';
import { requireOwn, visiting } from './ownership.ts';

const databases = temporaryDatabases();
afterAll(() => databases.stop());

function newFolder() {
  const folder = mkdtempSync(path.join(tmpdir(), 'beanpath-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

const visit = (location) => visiting(location, async () => undefined);

/** The same one line, with no password in it or its causes, for a database of ours and for another application's. */
async function expectFault(location, pattern) {
  for (const open of [() => sqlStore(location).open([]), () => visit(location)]) {
    const error = await open().catch((thrown) => thrown);
    expect(error?.message, location).toMatch(pattern);
    expect(error.message).not.toContain('\n');
    expect(inspect(error, { depth: 5 })).not.toMatch(/s3c|4711/);
  }
}

test.each([
  ['postgres://ann:s3cret@db:5432/shop', 'postgres://ann:***@db:5432/shop'],
  ['postgres://ann:s3c/r@e:t#?@db/shop', 'postgres://ann:***@db/shop'],
  ['postgres://ann@corp:s3cret@db/shop', 'postgres://ann@corp:***@db/shop'],
  ['postgres://ann:/s3cret@db/shop', 'postgres://ann:***@db/shop'],
  ['postgres://db/shop?user=ann&password=s3c&ret', 'postgres://db/shop?user=ann&password=***'],
  ['postgres:/ann:s3cret@db/shop', 'postgres:/ann:***@db/shop'],
  ['ann:s3cret@db/shop', 'ann:***@db/shop'],
  ["host=db password = 's3c ret'", 'host=db password =***'],
  ['postgres://ann@db:5432/shop', 'postgres://ann@db:5432/shop'],
  ['C:\\ann@corp\\shop.db', 'C:\\ann@corp\\shop.db'],
  ['C:/ann@corp/shop.db', 'C:/ann@corp/shop.db'],
])('%s is shown as %s', (location, shown) => expect(withoutPassword(location)).toBe(shown));

test('a wrong URL, password, name or right gets one line that says what to do', async () => {
  const url = await databases.create('postgres');
  const { host, pathname } = new URL(url);
  await runOn(
    url,
    `create role guest login password 's3cret'; revoke connect on database ${pathname.slice(1)} from public`,
  );
  const closed = `127.0.0.1:${await freePort()}`;
  for (const [location, pattern] of [
    [`postgres://postgres:s3cret@${host}/postgres`, /authentication failed.*Check the user and the password/],
    [`postgres://${host}/postgres?user=postgres&password=s3cret`, /authentication failed/],
    [`postgres://postgres@${host}/postgres`, /Check the user and the password|asks for a password/],
    [`postgres://guest:s3cret@${host}/shpo`, /"shpo" does not exist\. Check the name/],
    [`postgres://guest:s3cret@${host}${pathname}`, /permission denied.*grant CONNECT/],
    [`postgres://guest:s3cret@${closed}/shop`, /:\d+ refused the connection\. Check that the server runs/],
    [`postgres://guest:s3c/ret@${host}/shop`, /malformed.*%2F/],
    [`postgres://guest:s3c#ret@${host}/shop`, /malformed/],
    [`postgres://guest:s3c%ff@${host}/shop`, /malformed/],
    // The user's name reads as a host, the start of the password as a port, and its rest as a name.
    [`postgres://${host}/s3cret@db/shop?user=guest&password=s3cret`, /malformed/],
    [`${url}?sslmode=require`, /does not support SSL.*sslmode=disable/],
    [`${url}?sslrootcert=gone.pem`, /gone\.pem.*Check sslrootcert/],
    ['mysql://ann:s3cret@db/shop', /starts with postgres:/],
    ['postgres:/ann:s3cret@db/shop', /starts with postgres:/],
    ['host=db user=ann password=s3cret', /starts with postgres:/],
  ])
    await expectFault(location, pattern);
});

test('a certificate that is not trusted, or is for another host, gets one line and no warning', async () => {
  const folder = newFolder();
  const args = 'req -x509 -newkey rsa:2048 -nodes -subj /CN=elsewhere -keyout key.pem -out cert.pem';
  execFileSync('openssl', args.split(' '), { cwd: folder, stdio: 'ignore' });
  const [key, cert] = ['key.pem', 'cert.pem'].map((name) => readFileSync(path.join(folder, name)));
  // As far as the handshake, this is a PostgreSQL server.
  const server = createServer((socket) =>
    socket.once('data', () => {
      socket.write('S');
      new TLSSocket(socket, { isServer: true, key, cert }).on('error', () => undefined);
    }),
  ).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  const warned = vi.spyOn(process, 'emitWarning');
  const url = `postgres://ann:s3cret@127.0.0.1:${server.address().port}/shop?sslmode=require`;
  await expectFault(url, /certificate is not trusted \(self.signed certificate\)\. .*sslrootcert=FILE/);
  await expectFault(`${url}&sslrootcert=${folder}/cert.pem`, /Use the host name that its certificate has/);
  expect(warned).not.toHaveBeenCalled();
});

test('a file that is missing or is no database is told of, and is neither made nor changed', async () => {
  const folder = newFolder();
  const notes = path.join(folder, 'notes.txt');
  writeFileSync(notes, 'Not a database. '.repeat(20));
  await expectFault(notes, /notes\.txt: It is not a SQLite database/);
  await expectFault(folder, /It is a folder/);
  await expectFault(path.join(folder, 'gone/shop.db'), /No such database/);
  await expect(visit(path.join(folder, 'shop.db'))).rejects.toThrow('shop.db: No such database');
  expect(readdirSync(folder)).toEqual(['notes.txt']);
  expect(readFileSync(notes, 'utf8')).toBe('Not a database. '.repeat(20));
});

test.each(['sqlite', 'postgres'])(
  'on %s, a read-only connection cannot write, in a transaction or outside',
  async (kind) => {
    const location = await databases.create(kind);
    await runOn(location, 'create table film (id integer primary key)');
    await visiting(location, async (database) => {
      const insert = () => database.run(sql`insert into film values (1)`);
      await expect(insert()).rejects.toThrow(/read-?only/);
      await expect(database.transaction(insert)).rejects.toThrow(/read-?only/);
    });
  },
);

test('reading a database with a write-ahead log leaves no files beside it', async () => {
  const file = path.join(newFolder(), 'shop.db');
  await runOn(file, 'pragma journal_mode = wal; create table film (id integer primary key)');
  const before = readFileSync(file);
  await visit(file);
  expect(readdirSync(path.dirname(file))).toEqual(['shop.db']);
  expect(readFileSync(file).equals(before)).toBe(true);
});

test.each(['sqlite', 'postgres'])(
  "on %s, the own database is no other application's, under any name",
  async (kind) => {
    const [theirs, third, own] = [
      await databases.create(kind),
      await databases.create(kind),
      await databases.create(kind),
    ];
    for (const each of [theirs, third]) await runOn(each, 'create table film (id integer primary key)');
    const alias = kind === 'sqlite' ? `${theirs}.link` : `${theirs}?options=-csearch_path%3Dother`;
    if (kind === 'sqlite') linkSync(theirs, alias);
    for (const same of [theirs, alias])
      await expect(requireOwn(same, theirs)).rejects.toThrow('must not be that of the other application');
    await expect(requireOwn(third, theirs)).rejects.toThrow('holds the table "film"');
    await expect(requireOwn(own, theirs)).resolves.toBeUndefined();
    const store = sqlStore(own);
    await store.open([]);
    await store.close();
    await expect(requireOwn(own, theirs)).resolves.toBeUndefined();
  },
);
