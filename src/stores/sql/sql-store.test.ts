import { createApp, Entity, memoryStore } from 'beanpath';
import { sqlStore } from 'beanpath/server';
import { storeConformance } from 'beanpath/testing';
import fc from 'fast-check';
import { sql } from 'kysely';
import { afterAll, describe, expect, test } from 'vitest';
import { temporaryDatabases } from '../../server/fixtures/databases.ts';
import { newAuthor, newBook, sampleTables } from '../../testing/sample-tables.ts';
import { databaseOf } from './sql-store.ts';

const databases = temporaryDatabases();
afterAll(() => databases.stop());

describe.each(['sqlite', 'postgres'])('%s', (kind) => {
  for (const { name, run } of storeConformance(async () => sqlStore(await databases.create(kind))))
    test(name, run);

  test('gives the results of the memory store for random queries', async () => {
    const text = fc.string({ unit: fc.constantFrom(...'aAbBéÉzß09 _-%\\"\'(.'), maxLength: 4 });
    const number = fc.integer({ min: -2, max: 3 });
    const book = fc.record(
      {
        title: text,
        price: number,
        author: fc.constantFrom('a', 'b'),
        tags: fc.array(text, { maxLength: 2 }),
        shelf: fc.record({ room: text, row: number }, { requiredKeys: [] }),
      },
      { requiredKeys: [] },
    );
    const pathOf = (...paths) => fc.constantFrom(...paths.map((path) => path.split('.')));
    const comparing = (path, value) =>
      fc.record({ path, value, test: fc.constantFrom('lt', 'lte', 'gt', 'gte') });
    const condition = fc.oneof(
      fc.record({
        path: pathOf('title', 'tags', 'shelf.room', 'author'),
        test: fc.constant('contains'),
        value: text.filter(Boolean),
      }),
      fc.record({
        path: pathOf('title', 'tags', 'shelf.row', 'author', 'shelf'),
        test: fc.constant('empty'),
        value: fc.boolean(),
      }),
      fc.record({
        path: pathOf('price', 'shelf.row'),
        test: fc.constant('in'),
        values: fc.array(fc.option(number), { maxLength: 3 }),
      }),
      comparing(pathOf('price', 'shelf.row', 'id'), number),
      comparing(pathOf('title', 'shelf.room'), text),
    );
    const query = fc.record({
      filter: fc.array(condition, { maxLength: 2 }),
      sort: fc.array(
        fc.record({
          path: pathOf('title', 'price', 'author', 'shelf.room', 'shelf.row', 'id'),
          descending: fc.boolean(),
        }),
        { maxLength: 2 },
      ),
      offset: fc.nat(30),
      limit: fc.nat(90),
      locale: fc.constant('en'),
    });
    const stores = [memoryStore(), sqlStore(await databases.create(kind))];
    const books = fc
      .sample(book, { seed: 1, numRuns: 80 })
      .map((data, id) => newBook(id, structuredClone(data)));
    for (const store of stores) {
      await store.open(sampleTables);
      await store.commit({ changes: [newAuthor('a', 'Zé'), newAuthor('b', 'ab'), ...books] });
    }
    const agree = async (each) => {
      const [expected, actual] = (await Promise.all(stores.map((store) => store.find('Book', each)))).map(
        ({ rows, total }) => [total, rows.map(({ key }) => key)],
      );
      expect(actual).toEqual(expected);
    };
    await fc
      .assert(fc.asyncProperty(query, agree), { seed: 2, numRuns: 300 })
      .finally(() => stores[1].close());
  });

  test('has ordinary tables, which follow their classes and refuse to lose data', async () => {
    const location = await databases.create(kind);
    async function withApp(entities, work) {
      const store = sqlStore(location);
      const app = createApp({ entities, store, config: { 'log.level': 'silent' } });
      await app.start();
      return work(app, databaseOf(store)()).finally(() => app.stop());
    }
    @Entity({ name: 'Member' })
    class First {
      name = 'Ann';
      age = '30';
      fax = '123';
    }
    await withApp([First], (app) => app.repository(First).save(new First()));

    @Entity()
    class Club {
      name = 'Chess';
    }
    @Entity({ name: 'Member', indexes: ['level'] })
    class Second {
      name = '';
      age = '';
      level = 3;
      club?: Club;
    }
    await withApp([Second, Club], async (app, database) => {
      await app
        .repository(Second)
        .save(Object.assign(await app.repository(Second).get(1), { club: new Club() }));
      expect(
        await database.run(
          sql`select m.name, fax, level, c.name as club from "Member" m join "Club" c on c.id = m.club`,
        ),
      ).toEqual([{ name: 'Ann', fax: '123', level: 3, club: 'Chess' }]);
      await expect(database.transaction(() => database.run(sql`delete from "Club"`))).rejects.toThrow(
        /foreign key/i,
      );
    });

    @Entity({ name: 'Member' })
    class Retyped {
      age = 0;
    }
    await expect(withApp([Retyped])).rejects.toThrow(/type of Member.age has changed.*migrations/);
    @Entity({ name: 'Member', migrations: [(stored) => stored] })
    class Unconverted extends Retyped {}
    await expect(withApp([Unconverted])).rejects.toThrow('Member 1 could not be migrated');
    @Entity({
      name: 'Member',
      migrations: [{ rename: { name: 'fullName' } }, (stored) => ({ ...stored, age: Number(stored.age) })],
    })
    class Converted extends Retyped {
      fullName = '';
      fax = '';
    }
    expect({ ...(await withApp([Converted], (app) => app.repository(Converted).get(1))) }).toEqual({
      age: 30,
      fullName: 'Ann',
      fax: '123',
    });
  });
});
