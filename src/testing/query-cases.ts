import type { Condition, Store, StoreQuery } from '../data/store.ts';
import { type Cases, commit } from './commit-cases.ts';
import { expectSame } from './expectations.ts';
import { deletion, newAuthor, newBook, update } from './sample-tables.ts';

async function library(store: Store): Promise<(query: StoreQuery, ids: number[]) => Promise<void>> {
  await commit(
    store,
    newAuthor('a', 'Zweig'),
    newAuthor('z', 'Ångström'),
    newBook(1, {
      title: 'zebra',
      author: 'a',
      price: 10,
      copies: 9007199254740993n,
      inPrint: true,
      published: '2020-08-02',
      scanned: new Date(2000),
      tags: ['red', 'blue'],
      shelf: { room: 'Öde', row: 10 },
    }),
    newBook(2, {
      title: 'Éclair 50%',
      author: 'z',
      price: 9,
      copies: 9007199254740992n,
      inPrint: false,
      published: '1999-12-31',
      scanned: new Date(1000),
      tags: [],
      reviewers: ['a'],
      shelf: { room: 'attic', row: 9 },
    }),
    newBook(3, {
      title: 'apple_pie',
      price: 0,
      copies: -1n,
      tags: ['blue'],
      chapters: [{ name: 'Crust', writer: 'z' }],
    }),
    newBook(4, { title: 'Straße \\ 505', author: 'a', price: 10 }),
    newBook(5, { title: '' }),
  );
  return async (query, ids) => {
    const { rows, total } = await store.find('Book', { locale: 'en', ...query });
    const what = JSON.stringify(query, (_, value: unknown) =>
      typeof value === 'bigint' ? `${value}` : value,
    );
    expectSame(
      [total, ...rows.map((row) => row.key)],
      [ids.length, ...ids],
      `The count and keys for ${what}`,
    );
  };
}

type Test = Condition extends infer Each ? (Each extends unknown ? Omit<Each, 'path'> : never) : never;

const where = (path: string, test: Test): StoreQuery => ({ filter: [{ path: path.split('.'), ...test }] });
const by = (...paths: string[]): StoreQuery => ({
  sort: paths.map((path) => ({ path: path.replace('-', '').split('.'), descending: path.startsWith('-') })),
});

export const queryCases: Cases = {
  async 'sorts by type, with empty values first and the key to break ties'(store) {
    const expectKeys = await library(store);
    await expectKeys(by('title'), [5, 3, 2, 4, 1]);
    await expectKeys(by('-price'), [1, 4, 2, 3, 5]);
    await expectKeys(by('price', 'title'), [5, 3, 2, 4, 1]);
    await expectKeys(by('copies'), [4, 5, 3, 2, 1]);
    await expectKeys(by('-inPrint'), [1, 2, 3, 4, 5]);
    await expectKeys(by('published'), [3, 4, 5, 2, 1]);
    await expectKeys(by('scanned'), [3, 4, 5, 2, 1]);
    await expectKeys(by('shelf.room'), [3, 4, 5, 2, 1]);
    await expectKeys(by('shelf.row'), [3, 4, 5, 2, 1]);
    await expectKeys({ sort: [{ path: [] }] }, [5, 3, 2, 4, 1]);
  },

  async 'sorts and searches a reference by its label'(store) {
    const expectKeys = await library(store);
    await expectKeys(by('author'), [3, 5, 2, 1, 4]);
    await expectKeys({ search: { text: 'angs', paths: [['author']] } }, [2]);
    await expectKeys(where('author', { test: 'contains', value: 'ZWEI' }), [1, 4]);
    await commit(store, update('Author', 'a', 1, { name: 'Aaron' }, 'Aaron'));
    await expectKeys(by('author'), [3, 5, 1, 4, 2]);
  },

  async 'searches without case and accents, and takes the text literally'(store) {
    const expectKeys = await library(store);
    const search = (text: string): StoreQuery => ({ search: { text, paths: [['id'], ['shelf', 'room']] } });
    const expected = {
      ECLAIR: [2],
      strasse: [4],
      ode: [1],
      '50%': [2],
      '%': [2],
      _: [3],
      '\\': [4],
      '.*': [],
      "'": [],
      3: [3],
    };
    for (const [text, ids] of Object.entries(expected)) await expectKeys(search(text), ids);
  },

  async 'filters by value, range and emptiness'(store) {
    const expectKeys = await library(store);
    await expectKeys(where('price', { test: 'in', values: [0, 9] }), [2, 3]);
    await expectKeys(where('price', { test: 'in', values: [] }), []);
    await expectKeys(where('author', { test: 'in', values: ['z', null] }), [2, 3, 5]);
    await expectKeys(where('title', { test: 'in', values: ['Zebra', 'apple_pie'] }), [3]);
    await expectKeys(where('inPrint', { test: 'in', values: [false] }), [2]);
    await expectKeys(where('copies', { test: 'in', values: [9007199254740993n] }), [1]);
    await expectKeys(where('scanned', { test: 'in', values: [new Date(1000)] }), [2]);
    await expectKeys(where('price', { test: 'lt', value: 10 }), [2, 3]);
    await expectKeys(where('copies', { test: 'gt', value: 9007199254740992n }), [1]);
    await expectKeys(where('published', { test: 'gte', value: '2020-08-02' }), [1]);
    await expectKeys(where('scanned', { test: 'lte', value: new Date(1000) }), [2]);
    await expectKeys(where('title', { test: 'lt', value: 'F' }), [2, 3]);
    await expectKeys(where('title', { test: 'empty', value: true }), [5]);
    await expectKeys(where('price', { test: 'empty', value: false }), [1, 2, 3, 4]);
    const both = [
      ...where('price', { test: 'gte', value: 9 }).filter!,
      ...where('author', { test: 'in', values: ['a'] }).filter!,
    ];
    await expectKeys({ filter: both, search: { text: 'zeb', paths: [] } }, [1]);
  },

  async 'filters within parts and lists'(store) {
    const expectKeys = await library(store);
    await expectKeys(where('shelf.row', { test: 'gt', value: 9 }), [1]);
    await expectKeys(where('shelf.room', { test: 'in', values: ['attic'] }), [2]);
    await expectKeys(where('tags', { test: 'in', values: ['blue'] }), [1, 3]);
    await expectKeys(where('tags', { test: 'empty', value: true }), [2, 4, 5]);
    await expectKeys(where('reviewers', { test: 'in', values: ['a'] }), [2]);
    await expectKeys(where('chapters.writer', { test: 'in', values: ['z'] }), [3]);
    await expectKeys(where('chapters.name', { test: 'contains', value: 'CRU' }), [3]);
  },

  async 'pages through ties with each row once'(store) {
    const ids = Array.from({ length: 700 }, (_, index) => index + 1);
    await commit(store, ...ids.toReversed().map((id) => newBook(id, { price: id % 3 })));
    for (const [query, expected] of [
      [by('-price'), ids.toSorted((a, b) => (b % 3) - (a % 3))],
      [{}, ids],
    ] as const) {
      const walked: unknown[] = [];
      for (let offset = 0; offset < 800; offset += 90) {
        const { rows, total } = await store.find('Book', { ...query, offset, limit: 90 });
        expectSame(total, 700, 'The count');
        walked.push(...rows.map((row) => row.key));
      }
      expectSame(walked, expected, 'The keys');
    }
  },

  async 'shows a commit in the next query'(store) {
    const expectKeys = await library(store);
    await expectKeys(by('price'), [5, 3, 2, 1, 4]);
    await commit(store, deletion('Book', 5), update('Book', 3, 1, { price: 99 }), newBook(6, { price: 1 }));
    await expectKeys(by('price'), [6, 2, 1, 4, 3]);
  },
};
