import { createHash } from 'node:crypto';
import { createApp, decorate, Entity, memoryStore, Property, Unique } from 'beanpath';
import { createServer, sqlStore } from 'beanpath/server';
import { afterAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import * as z from 'zod';
import { runtimeOf } from '../../app/app.ts';
import { ownTurnsOf } from '../../data/turns/turns.ts';
import { temporaryDatabases } from '../../server/fixtures/databases.ts';
import { probeMilliseconds } from './connecting/watch.ts';
import { startOn } from './fixtures/apps.ts';
import { relayTo } from './fixtures/relay.ts';

const databases = temporaryDatabases();
afterAll(() => databases.stop());

/** Text that does not compress. */
const noise = (seed, length) =>
  createHash('shake256', { outputLength: length }).update(String(seed)).digest('base64url').slice(0, length);

/** An entity as a script sees it that has not been through the plugin. */
function untyped(name, fields, options = {}) {
  const type = new Function(
    'fields',
    'return class { constructor() { Object.assign(this, structuredClone(fields)); } }',
  )(fields);
  return decorate(type, {}, [Entity({ name, ...options })]);
}

@Entity()
class Tag {
  name = '';
}

@Entity()
class Post {
  title = '';
  tags: Tag[] = [];
}

describe.each(['sqlite', 'postgres'])('on %s', (kind) => {
  test('a unique index binds other programs, and goes with its declaration', async () => {
    const location = await databases.create(kind);
    @Entity({ name: 'Member', unique: [['club', 'seat']] })
    class Strict {
      @Unique({ ignoreCase: true }) email = '';
      club = '';
      seat = 0;
    }
    @Entity({ name: 'Member' })
    class Lax {
      email = '';
      club = '';
      seat = 0;
    }
    const { add, run } = await startOn(location, [Strict]);
    await add(Strict, { email: 'ann@example.com', club: 'Chess', seat: 1 });
    const twins = [
      `insert into "Member" (id, email) values (12, 'ANN@example.com')`,
      `insert into "Member" (id, club, seat) values (13, 'Chess', 1)`,
    ];
    for (const twin of twins) await expect(run(twin)).rejects.toThrow(/unique constraint/i);
    const lax = await startOn(location, [Lax]);
    for (const twin of twins) await lax.run(twin);
    expect(Object.keys((await lax.run('select * from "Member"'))[0]).join()).not.toContain('caseless');
    await expect(startOn(location, [Strict])).rejects.toThrow(
      /Member 1 \(ann@example.com\), Member 12[^]*Member 1.*Member 13/,
    );
    await lax.add(Lax, { email: 'ann@example.com' });
  });

  test.each(['this release', 'the first'])(
    'a script without the plugin leaves the tables of %s alone',
    async (maker) => {
      const location = await databases.create(kind);
      const { app, add, run } = await startOn(location, [Tag, Post]);
      const tag = await add(Tag);
      await add(Post, { tags: [tag] });
      if (maker === 'the first') await run(`delete from bp_meta where name like 'typed %'`);
      const scripts = [{ title: '', tags: [] }, ...(maker === 'the first' ? [] : [{ title: '' }])];
      for (const fields of scripts)
        await expect(
          startOn(location, [untyped('Tag', { name: '' }), untyped('Post', fields)]),
        ).rejects.toThrow(/Post is stored by its declared types.*Build the script.*plugin/);
      expect(await app.repository(Post).count({ filter: { tags: tag } })).toBe(1);
      await expect(app.repository(Tag).remove(tag)).rejects.toThrow('other records refer to it');
      await startOn(location, [untyped('Tag', { name: '' })]);
      await add(Tag);
    },
  );

  test('a program that never had the plugin may change its classes', async () => {
    const location = await databases.create(kind);
    const [First, Second] = [
      untyped('Note', { text: 'a', tags: [] }),
      untyped('Note', { text: '', size: 2 }),
    ];
    await (await startOn(location, [First])).add(First);
    expect(await (await startOn(location, [Second])).app.repository(Second).get(1)).toMatchObject({
      text: 'a',
      size: 2,
    });
  });

  test('an old process may not write to a table that a new one has migrated', async () => {
    const location = await databases.create(kind);
    @Entity({ name: 'Post', migrations: [{ rename: { title: 'heading' } }] })
    class NewPost {
      heading = '';
      tags: Tag[] = [];
    }
    @Entity({ name: 'Tag', indexes: ['name'] })
    class NewTag {
      name = '';
    }
    const old = await startOn(location, [Tag, Post]);
    const first = await old.add(Post, { title: 'First' });
    const { app } = await startOn(location, [NewTag, NewPost]);
    await expect(old.add(Post, { title: 'Late' })).rejects.toThrow('newer version of the app. Reload');
    await expect(old.app.repository(Post).remove(first)).rejects.toThrow('Reload');
    await old.add(Tag);
    expect((await app.repository(NewPost).find()).map(({ heading }) => heading)).toEqual(['First']);
  });

  test('nor may it change a record that it can still read, in a turn that has read it', async () => {
    const location = await databases.create(kind);
    @Entity({ name: 'Tag' })
    class NewTag {
      name = '';
      colour = '';
    }
    const old = await startOn(location, [Tag]);
    const tag = await old.add(Tag, { name: 'First' });
    const rename = (name) =>
      ownTurnsOf(runtimeOf(old.app).store).join({}, async () => {
        await old.app.repository(Tag).get(1);
        await old.app.repository(Tag).save(Object.assign(tag, { name }));
      });
    await rename('Second');
    const { app } = await startOn(location, [NewTag]);
    await expect(rename('Late')).rejects.toThrow('newer version of the app. Reload');
    expect((await app.repository(NewTag).get(1)).name).toBe('Second');
  });

  test('a field can be renamed to another case, and back', async () => {
    const location = await databases.create(kind);
    const there = { rename: { imageUrl: 'imageURL', tagId: 'tagID' } };
    const back = { rename: { imageURL: 'imageUrl', tagID: 'tagId' } };
    @Entity({ name: 'Photo' })
    class First {
      imageUrl = 'a.png';
      tagId?: Tag;
      noteId = 'kept';
    }
    @Entity({ name: 'Photo', migrations: [there] })
    class Second {
      imageURL = '';
      tagID?: Tag;
      noteID = 'new';
    }
    @Entity({ name: 'Photo', migrations: [there, back] })
    class Third extends First {}
    await (await startOn(location, [Tag, First])).add(First, { tagId: new Tag() });
    for (const start of [1, 2]) {
      const { app, add } = await startOn(location, [Tag, Second]);
      await add(Second, { imageURL: `${start}.gif` });
      expect(await app.repository(Second).find({ search: 'a.png' })).toMatchObject([
        { imageURL: 'a.png', tagID: expect.any(Tag), noteID: 'new' },
      ]);
    }
    const { app } = await startOn(location, [Tag, Third]);
    expect(await app.repository(Third).get(1)).toMatchObject({
      imageUrl: 'a.png',
      tagId: expect.any(Tag),
      noteId: 'kept',
    });
  });
});

describe.each(['memory', 'sqlite', 'postgres'])('the limits of %s', (kind) => {
  @Entity({ key: ['code', 'day'] })
  class Lot {
    name = '';
    code = '';
    @Property(z.iso.date()) day = '2020-01-01';
    weight = 0;
    serial = 0n;
    at = new Date(0);
    tags: string[] = [];
    parent?: Lot;
  }
  async function lots() {
    const store = kind === 'memory' ? memoryStore() : sqlStore(await databases.create(kind));
    const app = createApp({ entities: [Lot], store });
    onTestFinished(() => app.stop());
    await app.start();
    const repository = app.repository(Lot);
    return { repository, add: (values) => repository.save(Object.assign(new Lot(), values)) };
  }

  test('a key may have 800 bytes', async () => {
    const { add } = await lots();
    const wide = (seed, length) =>
      String.fromCodePoint(
        ...[...noise(seed, length)].map((sign, index) => 0x20000 + sign.charCodeAt(0) * 300 + index),
      );
    const parent = await add({ code: `${wide(1, 197)}a`, name: wide(2, 400) });
    await add({ code: noise(3, 789), parent, tags: ['a'] });
    await expect(add({ code: noise(4, 790) })).rejects.toThrow('A key may have at most 800 bytes');
  });

  test('an `in` may have 70,000 values of any type', async () => {
    const { repository, add } = await lots();
    const valuesOf = (n) => ({
      code: `"{${n}\\,é`,
      weight: Math.exp((n % 1400) - 700) / (n + 3),
      serial: 9007199254740993n + BigInt(n),
      at: new Date(n),
    });
    const parent = await add(valuesOf(0));
    for (const n of [7, 699, 1399, 69_999, 70_000]) await add({ ...valuesOf(n), tags: [`t${n}`], parent });
    const many = Array.from({ length: 70_000 }, (_, n) => valuesOf(n));
    for (const name of Object.keys(many[0]))
      expect(
        await repository.count({ filter: { [name]: { in: many.map((each) => each[name]) } } }),
        name,
      ).toBe(5);
    expect(await repository.count({ filter: { tags: { in: many.map((_, n) => `t${n}`) } } })).toBe(4);
    expect(
      await repository.count({ filter: { parent: { in: many.map(({ code }) => [code, '2020-01-01']) } } }),
    ).toBe(5);
  });
});

describe('PostgreSQL', () => {
  test('holds 150 fields of any length, and says what to do about more', async () => {
    const fields = (count, length) =>
      Object.fromEntries(Array.from({ length: count }, (_, n) => [`f${n}`, noise(n, length)]));
    const [Wide, Wider] = [untyped('Wide', fields(150, 0)), untyped('Wider', fields(200, 20))];
    const { add } = await startOn(await databases.create('postgres'), [Wide, Wider]);
    for (const length of [20, 23, 24, 500]) await add(Wide, fields(150, length));
    await expect(add(Wider)).rejects.toThrow(
      'too large for the database. Some of its fields must move into a part',
    );
  });

  test('gives the same values under any settings of the session', async () => {
    @Entity()
    class Reading {
      at = new Date('0099-03-04T05:06:07.089Z');
      @Property(z.iso.date()) day = '2011-12-30';
      value = 0.1 + 0.2;
      @Unique() note = 'a\\b';
    }
    const location = await databases.create('postgres');
    const { run } = await startOn(location, []);
    for (const setting of [
      "datestyle = 'German, DMY'",
      'extra_float_digits = -3',
      "timezone = 'Pacific/Apia'",
      'standard_conforming_strings = off',
      "bytea_output = 'escape'",
    ])
      await run(`alter database ${location.split('/').at(-1)} set ${setting}`);
    const server = await createServer({
      entities: [Reading],
      store: sqlStore(location),
      config: { 'log.level': 'silent' },
    });
    onTestFinished(() => server.close());
    const readings = server.app.repository(Reading);
    await readings.save(new Reading());
    const { at, value } = new Reading();
    expect(await readings.find({ filter: { day: { contains: '2011-12-30' }, at, value } })).toEqual([
      new Reading(),
    ]);

    const account = { email: 'ann@example.com', password: 'a long password' };
    await server.addUser(account);
    const signedIn = await server.fetch(
      new Request('http://localhost/api/sign-in', {
        method: 'POST',
        body: JSON.stringify(account),
        headers: { 'content-type': 'application/json' },
      }),
    );
    const cookie = signedIn.headers.get('set-cookie').split(';')[0];
    expect(
      (await server.fetch(new Request('http://localhost/api/session', { headers: { cookie } }))).status,
    ).toBe(200);
  });

  test.each(['a pooler', 'a dropped connection'])('tells of changes in spite of %s', async (trouble) => {
    const location = await databases.create('postgres');
    const relay = await relayTo(location);
    const other = await startOn(location, [Tag]);
    vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
    const own = await startOn(relay.location, [Tag]).finally(() =>
      onTestFinished(() => void vi.useRealTimers()),
    );
    const [told, warn] = [vi.fn(), (own.database.warn = vi.fn())];
    own.store.subscribe(told);
    const toldOf = (what) => vi.waitFor(() => expect(told).toHaveBeenCalledWith(what), { timeout: 20_000 });
    if (trouble === 'a pooler') relay.isPooler = true;
    else relay.dropListeners();

    await own.add(Tag);
    expect(told.mock.calls).toEqual([[[{ table: 'Tag', key: 1 }]]]);
    await other.add(Tag);
    for (const _ of [1, 2]) vi.advanceTimersByTime(probeMilliseconds);
    await toldOf(undefined);
    expect(warn.mock.calls).toEqual([[expect.stringContaining('notifications do not arrive')]]);

    relay.isPooler = false;
    await own.add(Tag);
    await other.add(Tag);
    await toldOf(expect.arrayContaining([{ table: 'Tag', key: 4 }]));
    // A notification follows its commit, so that of the second tag may have come after the trouble.
    const keys = told.mock.calls.flatMap(([changed = []]) => changed.map(({ key }) => key));
    expect(keys.filter((key) => key !== 2)).toEqual([1, 3, 4]);
  });
});
