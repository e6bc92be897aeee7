import { BeforeSave, Entity, Property } from 'beanpath';
import Sqlite from 'better-sqlite3';
import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { temporaryDatabases } from '../../../../server/fixtures/databases.ts';
import { Device, Loose, Note, Reading, Specimen, Stamped, Tag, Word } from '../fixtures/odd-domain.ts';
import { asRole, loadOddities } from '../fixtures/oddities.ts';
import { runOn } from '../fixtures/samples.ts';
import { visit } from '../fixtures/visit.ts';

const databases = temporaryDatabases();
afterAll(() => databases.stop());

describe('PostgreSQL', () => {
  const open = async () => visit(await loadOddities(databases, 'postgres'), [Specimen, Device, Reading]);
  const [first, second] = [1, 2].map((number) => `00000000-0000-4000-8000-00000000000${number}`);

  test('reads each type exactly, and finds by it', async () => {
    const { store, app, send } = await open();
    const [{ data }] = await store.get('Specimen', [first]);
    expect(data).toEqual({
      id: first,
      serialNumber: 1n,
      email: 'Ann@Example.com',
      mood: 'it\'s "ok"',
      moods: ['happy', '悲しい'],
      words: ['a,b', 'c"d', ''],
      counts: [1, 2],
      amounts: ['12345678901234567890.0123456789'],
      document: {
        $object: [
          ['big', '12345678901234567890'],
          ['$date', 'x'],
        ],
      },
      big: 9007199254740993n,
      exact: '0.1234567890123456789012345',
      cash: '12.34',
      ratio: 0.1,
      born: '1815-12-10',
      wakes: '06:30:00.5',
      seen: new Date('2025-03-30T01:30:00.123Z'),
      pause: '1 day 02:00:00',
      bytes: 'AP8=',
    });
    const filters = [
      { ratio: 0.1 },
      { counts: 2 },
      { moods: '悲しい' },
      { big: 9007199254740993n },
      { cash: { gt: '12.33' } },
      { born: { lt: '1900-01-01' } },
      { seen: { gte: new Date('2025-03-30') } },
      { wakes: { gt: '06:30' } },
      { email: 'ann@example.com' },
      { bytes: { empty: false } },
      { amounts: { gt: '1' } },
    ];
    for (const query of [
      ...filters.map((filter) => ({ filter })),
      { words: 'A,B' },
      { search: '8000-000000000001' },
    ])
      expect(
        (await app.repository(Specimen).find(query)).map(({ id }) => id),
        JSON.stringify(Object.keys(query.filter ?? query)),
      ).toEqual([first]);
    for (const sort of Object.keys(data).filter(
      (name) => !Array.isArray(data[name]) && !['document', 'bytes'].includes(name),
    ))
      expect(await app.repository(Specimen).find({ sort })).toHaveLength(2);
    expect((await send('GET /records/Specimen/no-uuid')).status).toBe(404);
  });

  test('an edit, a delete and their undoing lose no digit and no JSON null', async () => {
    const { edit, send, sql } = await open();
    const undo = async ({ body }) =>
      expect((await send('POST /undo', { id: body.receipt.id })).body).toEqual({});
    const all = () =>
      sql(
        "select cast(to_jsonb(s) - 'serial_number' as text), cast(raw as text), document is null from specimen s order by id",
      );
    const before = await all();
    const document = {
      $object: [
        ['big', '12345678901234567890'],
        ['more', [1.5]],
      ],
    };
    const edited = await edit(`Specimen/${first}`, {
      seen: null,
      words: [],
      amounts: ['1.5'],
      cash: '1000.5',
      document,
    });
    expect(
      await sql(
        `select cast(document as text), cast(words as text), cast(cash as numeric) from specimen where id = '${first}'`,
      ),
    ).toEqual([['{"big": 12345678901234567890, "more": [1.5]}', '{}', '1000.50']]);
    await undo(edited);
    for (const id of [first, second]) await undo(await send(`DELETE /records/Specimen/${id}`));
    expect(await all()).toEqual(before);
  });

  test('any text and list of texts comes back as it was written', async () => {
    const { edit } = await open();
    const text = fc
      .string({ unit: fc.constantFrom(...'a\'"\\{},$1 \nä😀', 'NULL'), minLength: 1 })
      .map((inner) => `a${inner}a`);
    await fc.assert(
      fc.asyncProperty(text, fc.array(text), async (email, words) => {
        const { body } = await edit(`Specimen/${first}`, { email, words, document: { [email]: words } });
        expect(body.record.data).toMatchObject({ email, words, document: { [email]: words } });
      }),
      { seed: 1, numRuns: 25 },
    );
  });

  test('makes a UUID, follows a rule into an heir, and refuses a value at its field', async () => {
    const { send, edit, sql } = await open();
    const { key: device } = (await send('POST /records/Device', { values: { name: 'New' } })).body.record;
    expect(device).toMatch(/^[0-9a-f]{8}-[0-9a-f-]{27}$/);
    expect((await send('POST /records/Reading', { values: { device, value: 500 } })).body.record.key).toBe(3);
    await edit('Reading/3', { value: 600 });
    expect(await sql('select value from reading_high order by 1')).toEqual([[100], [600]]);
    expect((await send('DELETE /records/Reading/3')).status).toBe(200);
    expect((await send('POST /records/Specimen', { values: {} })).body.record.data.serialNumber).toEqual({
      $bigint: '3',
    });
    for (const values of [{ mood: 'sad' }, { pause: 'soon' }, { counts: [2 ** 40] }])
      expect((await edit(`Specimen/${first}`, values)).body.error).toMatchObject({
        type: 'invalid',
        path: Object.keys(values)[0],
      });
  });

  test('follows grants and row security, and never takes no change for success', async () => {
    const location = await loadOddities(databases, 'postgres');
    const { labels, edit, send } = await visit(asRole(location, 'clerk'), [Note, Tag]);
    expect(await labels('Note')).toEqual(['Mine', 'Only to read']);
    expect((await edit('Note/1', { body: 'Still mine' })).status).toBe(200);
    for (const { body } of [await edit('Note/2', { body: 'Taken' }), await send('DELETE /records/Note/2')])
      expect(body.error.message).toContain('has not made this change');
    expect((await send('POST /records/Tag', { values: { label: 'new' } })).status).toBe(200);
    expect((await edit('Tag/1', { label: 'old' })).body.error.message).toMatch(
      /does not allow this change: permission denied/,
    );
  });

  test('estimates a large total only where it may', async () => {
    const { store, sql } = await open();
    await sql(
      "insert into device select gen_random_uuid(), 'Many' from generate_series(1, 120000); analyze device",
    );
    const filter = [{ path: ['name'], test: 'in', values: ['Many'] }];
    expect(await store.find('Device', { limit: 1, mayEstimate: true })).toMatchObject({ isEstimate: true });
    expect(await store.find('Device', { limit: 1, filter, mayEstimate: true })).toMatchObject({
      isEstimate: true,
      total: 100_000,
    });
    expect(await store.find('Device', { limit: 0 })).toEqual({ rows: [], total: 120_001 });
  });
});

describe('SQLite', () => {
  test('writes each value as its column has the others, and keeps a misfit', async () => {
    const location = await loadOddities(databases, 'sqlite');
    const { store, edit, sql } = await visit(location, [Loose]);
    const [one, two] = await store.get('Loose', [1, 2]);
    const then = new Date('2025-03-30T09:30Z');
    expect(one.data).toMatchObject({
      anything: '5',
      number: 5,
      flag: true,
      asText: '2025-03-30T09:30:00',
      asIso: then,
      asSeconds: then,
      asMillis: then,
      big: 9007199254740993n,
      bytes: 'AP8=',
    });
    expect(two.data).toMatchObject({ amount: 'many', asText: 'yesterday', document: null });
    await sql('update loose set amount = 2, as_text = null, code = null where id = 2');
    const now = { $date: '2026-01-02T03:04:05.000Z' };
    expect(
      (
        await edit('Loose/2', {
          number: 7,
          asText: '2026-01-02T03:04',
          asIso: now,
          asSeconds: now,
          asMillis: now,
        })
      ).status,
    ).toBe(200);
    expect(
      await sql(
        'select code, as_text, as_iso, as_seconds, typeof(as_seconds), as_millis, document from loose where id = 2',
      ),
    ).toEqual([
      ['7', '2026-01-02 03:04:00', '2026-01-02T03:04:05.000Z', 1767323045, 'integer', 1767323045000, 'null'],
    ]);
    const found = await store.find('Loose', { filter: [{ path: ['asSeconds'], test: 'gt', value: then }] });
    expect(found.rows.map(({ key }) => key)).toEqual([2]);
    expect(await runOn(location, 'select * from pragma_journal_mode')).toEqual([{ journal_mode: 'delete' }]);
  });

  test('an empty column and a default get the spelling of other dates, and a key of bytes gets bytes', async () => {
    @Entity({ table: 'post' })
    class Post {
      id!: string;
      madeAt?: Date;
      shownAt?: Date;
    }
    @Entity({ table: 'author' })
    class Author {
      id?: number;
    }
    const location = await databases.create('sqlite');
    await runOn(
      location,
      `create table post (id blob primary key, madeAt datetime not null default current_timestamp, shownAt datetime);
      create table author (id integer primary key, bornAt datetime); insert into author values (1, 1718000000123)`,
    );
    const { send, sql } = await visit(location, [Post, Author]);
    const values = { id: '00ff', shownAt: { $date: '2026-01-02T03:04:05Z' } };
    expect((await send('POST /records/Post', { values })).body.record.key).toBe('\\x00ff');
    expect(await sql('select typeof(id), madeAt > 1.7e12 and madeAt < 1e13, shownAt from post')).toEqual([
      ['blob', 1, 1767323045000],
    ]);
    expect((await send('POST /records/Post', { values: { id: 'words' } })).body.error.path).toBe('id');
  });

  test('an undone delete does not count twice what a trigger adds up', async () => {
    @Entity({ table: 'bill' })
    class Bill {
      id?: number;
    }
    @Entity({ table: 'line' })
    class Line {
      id?: number;
      @Property({ onDelete: 'cascade' }) bill!: Bill;
    }
    const location = await databases.create('sqlite');
    await runOn(
      location,
      `create table bill (id integer primary key, total integer);
      create table line (id integer primary key, bill_id integer references bill, amount integer);
      create trigger adds after insert on line begin update bill set total = total + new.amount where id = new.bill_id; end;
      insert into bill values (1, 0); insert into line values (1, 1, 5), (2, 1, 7)`,
    );
    const { send, sql } = await visit(location, [Bill, Line]);
    await send('POST /undo', { id: (await send('DELETE /records/Bill/1')).body.receipt.id });
    expect(await sql('select total, sum(amount) from bill, line')).toEqual([[12, 12]]);
  });

  test("a commit waits for another program's reader", async () => {
    const location = await loadOddities(databases, 'sqlite');
    const { edit, statements } = await visit(location, [Word]);
    const other = new Sqlite(location).exec('begin');
    other.prepare('select * from word').get();
    const edited = edit('Word/1', { spelling: 'pea' });
    await expect.poll(() => statements.join()).toContain('update "word"');
    other.close();
    expect((await edited).status).toBe(200);
  });

  test('writes to a table whose foreign key leads nowhere', async () => {
    const { send } = await visit(await loadOddities(databases, 'sqlite'), [Loose]);
    expect((await send('POST /records/Loose', { values: {} })).body.record.key).toBe(3);
  });

  test('refuses a value that is made of a key before there is one', async () => {
    @Entity({ table: 'stamped' })
    class Ticket {
      id?: number;
      name = '';
      @BeforeSave() number(): void {
        this.name = `T${this.id}`;
      }
    }
    const { send } = await visit(await loadOddities(databases, 'sqlite'), [Ticket]);
    expect((await send('POST /records/Ticket', {})).body.error.message).toContain('@AfterCommit');
  });

  test('a misfit does not keep the other fields from being saved', async () => {
    const { edit, sql } = await visit(await loadOddities(databases, 'sqlite'), [Loose]);
    expect((await edit('Loose/2', { flag: true })).body.error).toBeUndefined();
    expect(await sql('select flag, amount, as_text from loose where id = 2')).toEqual([
      [1, 'many', 'yesterday'],
    ]);
  });

  test('reads what a trigger has set, gives its refusal, and counts on where nothing else does', async () => {
    const { send, edit } = await visit(await loadOddities(databases, 'sqlite'), [Stamped, Word]);
    expect((await send('POST /records/Stamped', { values: { name: 'two' } })).body.record.data).toEqual({
      id: 2,
      name: 'two',
      stamp: 'TWO',
    });
    expect((await edit('Stamped/1', { name: 'no' })).body.error).toEqual({
      type: 'refused',
      message: 'Not that name',
    });
    expect((await send('POST /records/Word', { values: { spelling: 'path' } })).body.record.key).toBe(2);
  });
});
