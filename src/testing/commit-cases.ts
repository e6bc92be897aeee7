import {
  type Change,
  type Column,
  ConflictError,
  InUseError,
  type Store,
  type Table,
} from '../data/store.ts';
import { expectRefusal, expectSame } from './expectations.ts';
import { deletion, insert, newAuthor, newBook, sampleTables, update } from './sample-tables.ts';

export type Cases = Record<string, (store: Store) => Promise<void>>;

export const commit = (store: Store, ...changes: Change[]): Promise<unknown> => store.commit({ changes });

const count = async (store: Store, table: string): Promise<number> =>
  (await store.find(table, { limit: 0 })).total;

export const commitCases: Cases = {
  async 'keeps every kind of value'(store) {
    const data = {
      title: 'A "quoted", \'odd\' 50% \\ title\nwith 日本語 and 🎵',
      author: 'a',
      price: 0.1 + 0.2,
      copies: 9007199254740993n,
      inPrint: false,
      published: '2020-08-02',
      scanned: new Date('2024-03-01T04:00:00.123Z'),
      extra: { deep: [1, 'two', null, 3n, new Date(5)] },
      tags: ['x', ''],
      reviewers: ['a', 'a'],
      shelf: { room: '', row: 0 },
      chapters: [{ name: 'One', writer: 'a' }],
    };
    await commit(store, newAuthor('a'), newBook(0, data), newBook(1, { title: '', price: null }));
    expectSame(
      (await store.get('Book', [0]))[0],
      { key: 0, version: 1, label: data.title, data: { id: 0, ...data } },
      'The row',
    );
    expectSame((await store.get('Book', [1]))[0]?.data, { id: 1, title: '' }, 'Empty and absent values');
  },

  async 'keeps a file'(store) {
    await commit(
      store,
      newBook(1, { cover: new File([new Uint8Array([0, 255, 7])], 'c.png', { type: 'image/png' }) }),
    );
    const file = (await store.get('Book', [1]))[0]?.data.cover as File;
    expectSame(
      [file.name, file.type, ...new Uint8Array(await file.arrayBuffer())],
      ['c.png', 'image/png', 0, 255, 7],
      'The file',
    );
  },

  async 'finds text, composite and bigint keys'(store) {
    const codes = ['50%', 'A', 'a', 'a,b', 'new', 'part 1/2'];
    const [loan, big] = [[0, '2024-01-02'], 9007199254740993n];
    await commit(
      store,
      ...codes.toReversed().map((code) => newAuthor(code)),
      newBook(0),
      insert('Loan', loan, { book: 0, day: '2024-01-02' }, 'Loan'),
      ...[big, big - 1n, -5n].map((id) => insert('Serial', id, { id, loan }, `${id}`)),
    );
    const keys = async (table: string) => (await store.find(table, { limit: 10 })).rows.map((row) => row.key);
    expectSame(await keys('Author'), codes, 'Text keys in order');
    expectSame(await keys('Serial'), [-5n, big - 1n, big], 'Bigint keys in order');
    expectSame(
      (await store.get('Author', ['part 1/2', 'missing'])).map((row) => row.key),
      ['part 1/2'],
      'A text key',
    );
    expectSame(
      (await store.get('Loan', [loan, [0, '2024-01-03']])).map((row) => row.key),
      [loan],
      'A composite key',
    );
    expectSame(
      (await store.get('Serial', [big]))[0]?.data,
      { id: big, loan },
      'A reference to a composite key',
    );
    await expectRefusal(commit(store, deletion('Loan', loan)), InUseError);
  },

  async 'updates only the given fields'(store) {
    await commit(store, newBook(1, { title: 'Old', price: 5, tags: ['a'] }));
    await commit(store, update('Book', 1, 1, { title: 'New', tags: null }, 'New'));
    expectSame(
      (await store.get('Book', [1]))[0],
      { key: 1, version: 2, label: 'New', data: { id: 1, title: 'New', price: 5 } },
      'The row',
    );
  },

  async 'refuses a stale version, a missing record and a taken key'(store) {
    await commit(store, newBook(1));
    await commit(store, update('Book', 1, 1, { price: 1 }));
    const reason = async (change: Change) =>
      (await expectRefusal(commit(store, change), ConflictError)).reason;
    expectSame(await reason(update('Book', 1, 1, { price: 2 })), 'changed', 'A stale update');
    expectSame(await reason(deletion('Book', 1)), 'changed', 'A stale delete');
    expectSame(await reason(update('Book', 2, 1, { price: 2 })), 'deleted', 'A missing record');
    expectSame(await reason(newBook(1)), 'exists', 'A taken key');
    expectSame(
      (await expectRefusal(commit(store, newBook(3), newBook(3)), ConflictError)).reason,
      'exists',
      'One key twice',
    );
  },

  async 'commits all or nothing'(store) {
    await commit(store, newBook(1, { price: 1 }), newBook(2));
    const changes = [
      newAuthor('a'),
      update('Book', 1, 1, { price: 9 }),
      deletion('Book', 2),
      update('Book', 3, 1, { price: 1 }),
    ];
    await expectRefusal(store.commit({ changes, note: { id: 'n', at: new Date() } }), ConflictError);
    expectSame([await count(store, 'Author'), await count(store, 'Book')], [0, 2], 'The counts');
    expectSame((await store.get('Book', [1]))[0]?.data.price, 1, 'The price');
    expectSame(await store.history({ note: 'n' }), [], 'The history');
  },

  async 'lets one of two racing updates win'(store) {
    await commit(store, newBook(1));
    const results = await Promise.allSettled(
      [1, 2, 3].map((price) => commit(store, update('Book', 1, 1, { price }))),
    );
    const winners = results.flatMap(({ status }, index) => (status === 'fulfilled' ? [index + 1] : []));
    expectSame([(await store.get('Book', [1]))[0]?.data.price], winners, 'The winner');
  },

  async 'refuses to delete what is referred to, and says by how many'(store) {
    await commit(
      store,
      newAuthor('a'),
      newAuthor('b', 'B', { mentor: 'a' }),
      newBook(1, { author: 'a', reviewers: ['a'] }),
      newBook(2, { chapters: [{ writer: 'a' }, { writer: 'a' }] }),
      newBook(3, { extra: [{ $entity: 'Author', $key: 'a' }] }),
    );
    const { referrers } = await expectRefusal(commit(store, deletion('Author', 'a')), InUseError);
    expectSame(referrers, { Author: 1, Book: 3 }, 'The referrers');
    await commit(
      store,
      deletion('Author', 'a'),
      deletion('Author', 'b'),
      deletion('Book', 1),
      deletion('Book', 3),
      update('Book', 2, 1, { chapters: [] }),
    );
    expectSame(await count(store, 'Author'), 0, 'The count');
  },

  async 'refuses a reference to nothing, and accepts a cycle'(store) {
    await expectRefusal(commit(store, newBook(1, { author: 'nobody' })), ConflictError);
    await expectRefusal(commit(store, newBook(1, { reviewers: ['nobody'] })), ConflictError);
    await commit(
      store,
      newAuthor('a', 'A', { mentor: 'b' }),
      newAuthor('b', 'B', { mentor: 'a' }),
      newAuthor('c', 'C', { mentor: 'c' }),
    );
    await commit(store, deletion('Author', 'c'));
    expectSame(await count(store, 'Author'), 2, 'The count');
  },

  async 'never hands out a key twice'(store) {
    await commit(store, newBook(7));
    await commit(store, deletion('Book', 7));
    const firsts = await Promise.all([store.reserveKeys('Book', 2), store.reserveKeys('Book', 2)]);
    expectSame(
      firsts.toSorted((a, b) => a - b),
      [8, 10],
      'The keys',
    );
  },

  async 'seeds only a store that has never held data'(store) {
    expectSame(await store.isNew(), true, 'A new store');
    await Promise.all([1, 2].map((id) => store.commit({ changes: [newBook(id)], onlyIfNew: true })));
    const { rows } = await store.find('Book', {});
    expectSame(rows.length, 1, 'The count after two seeds');
    await commit(store, deletion('Book', rows[0]!.key));
    expectSame(await store.isNew(), false, 'An emptied store');
  },

  async 'renews a label without making a version'(store) {
    await commit(store, newBook(1, { title: 'Old' }));
    await commit(store, { type: 'relabel', table: 'Book', key: 1, version: 1, label: 'New' });
    await commit(store, { type: 'relabel', table: 'Book', key: 1, version: 5, label: 'Stale' });
    expectSame(
      (await store.get('Book', [1])).map(({ label, version }) => [label, version]),
      [['New', 1]],
      'The row',
    );
  },

  async 'keeps a history'(store) {
    const note = (id: string) => ({ id, at: new Date(1000), user: 'ann', action: 'edit' });
    await store.commit({ changes: [newBook(1, { title: 'T', price: 1 }), newBook(2)], note: note('one') });
    await store.commit({ changes: [update('Book', 1, 1, { price: 2 }, 'T')], note: note('two') });
    await store.commit({ changes: [deletion('Book', 1, 2)], note: note('three') });
    const [removed, changed, made] = await store.history({ table: 'Book', key: 1 });
    const common = { table: 'Book', key: 1, label: 'T' };
    expectSame(
      changed,
      { ...common, type: 'update', version: 2, note: note('two'), before: { price: 1 }, after: { price: 2 } },
      'An update',
    );
    expectSame(
      removed,
      {
        ...common,
        type: 'delete',
        version: 3,
        note: note('three'),
        before: { id: 1, title: 'T', price: 2 },
        after: {},
      },
      'A delete',
    );
    expectSame(made?.type, 'insert', 'An insert');
    expectSame(
      (await store.history({ note: 'one' })).map(({ key }) => key),
      [2, 1],
      'A commit',
    );
  },

  async 'upgrades records once, and keeps fields that are gone'(store) {
    const table = (version: number, ...fields: string[]): Table => ({
      name: 'Memo',
      key: ['id'],
      columns: new Map<string, Column>([
        ['id', { type: 'number' }],
        ...fields.map((name) => [name, { type: 'string' }] as const),
      ]),
      version,
      upgrade: ({ body = null, ...rest }, from) => ({
        state: 'open',
        ...rest,
        ...(from === 0 ? { text: `${body as string}!` } : {}),
      }),
    });
    await store.open([...sampleTables, table(0, 'body', 'tag')]);
    await commit(store, insert('Memo', 1, { id: 1, body: 'Hi', tag: 'old' }, 'Hi'));
    for (let round = 0; round < 2; round++) await store.open([...sampleTables, table(1, 'text', 'state')]);
    const { rows } = await store.find('Memo', {
      filter: [{ path: ['state'], test: 'in', values: ['open'] }],
    });
    await commit(store, update('Memo', 1, rows[0]!.version, { state: 'done' }));
    await store.open([...sampleTables, table(1, 'text', 'state', 'tag')]);
    expectSame(
      (await store.get('Memo', [1]))[0]?.data,
      { id: 1, text: 'Hi!', state: 'done', tag: 'old' },
      'The upgraded row',
    );
    await expectRefusal(store.open([...sampleTables, table(0, 'body')]), Error);
  },

  async 'tells subscribers of a commit'(store) {
    const told = new Promise((resolve) => store.subscribe(resolve));
    await commit(store, newBook(1));
    expectSame(await told, [{ table: 'Book', key: 1 }], 'The changes');
  },
};
