import {
  type Change,
  type Column,
  ConflictError,
  type Data,
  type Store,
  type Table,
  type UniqueRule,
} from '../data/store.ts';
import { type Cases, commit } from './commit-cases.ts';
import { expectRefusal, expectSame } from './expectations.ts';
import { deletion, insert, newAuthor, newBook, sampleTables, update } from './sample-tables.ts';

const columns = new Map<string, Column>([
  ['id', { type: 'number' }],
  ['code', { type: 'string' }],
  ['size', { type: 'number' }],
  ['serial', { type: 'bigint' }],
  ['at', { type: 'instant' }],
  ['day', { type: 'day' }],
  ['isMain', { type: 'boolean' }],
  ['extra', { type: 'any' }],
  ['author', { type: 'reference', target: 'Author' }],
  ['loan', { type: 'reference', target: 'Loan' }],
]);

const code: UniqueRule = { fields: ['code'] };
const caselessCode: UniqueRule = { fields: ['code'], ignoreCase: true };

const openWith = (store: Store, unique: UniqueRule[], more?: Partial<Table>): Promise<void> =>
  store.open([...sampleTables, { name: 'Badge', key: ['id'], columns, unique, ...more }]);

const badge = (id: number, data: Data): Change => insert('Badge', id, { id, ...data }, `No. ${id}`);

const codes = async (store: Store): Promise<unknown[]> =>
  (await store.find('Badge', {})).rows.map(({ data }) => data.code ?? null);

async function expectTwin(store: Store, rule: UniqueRule, key: number, ...changes: Change[]): Promise<void> {
  const { reason, address, fields } = await expectRefusal(commit(store, ...changes), ConflictError);
  expectSame([reason, address, fields], ['exists', { table: 'Badge', key }, rule.fields], 'The refusal');
}

/** Text that does not compress, so that no index can hold it whole. */
function longText(): string {
  let seed = 1;
  return Array.from({ length: 20_000 }, () =>
    String.fromCharCode(97 + ((seed = (seed * 48_271) % 2_147_483_647) % 26)),
  ).join('');
}

/** The cases of a store that has `areTaken`. */
export const uniqueCases: Cases = {
  async 'refuses a twin, and with it the whole commit'(store) {
    await openWith(store, [code]);
    await commit(store, badge(1, { code: 'a' }), badge(2, { code: 'A' }), badge(3, { code: 'a ' }));
    await expectTwin(store, code, 5, badge(4, { code: 'b' }), badge(5, { code: 'a' }));
    await expectTwin(store, code, 5, badge(4, { code: 'b' }), badge(5, { code: 'b' }));
    await expectTwin(store, code, 2, update('Badge', 2, 1, { code: 'a' }));
    await commit(store, update('Badge', 1, 1, { size: 3 }), badge(4, { code: 'b' }));
    expectSame(await codes(store), ['a', 'A', 'a ', 'b'], 'The codes');
    const asked: Data[] = [{ code: 'c' }, { code: 'A' }, {}, { code: 'b' }];
    expectSame(await store.areTaken!('Badge', code, asked), [false, true, false, true], 'What is taken');
  },

  async 'lets absent values and empty text be'(store) {
    await openWith(store, [caselessCode, { fields: ['size', 'day'] }, { fields: ['extra'] }]);
    const blanks: Data[] = [{}, { code: null, size: 1 }, { code: '', extra: '', day: '2020-01-01' }];
    await commit(store, ...blanks.map((data, id) => badge(id, data)));
    await commit(store, ...blanks.map((data, id) => badge(id + 10, data)));
    expectSame(await store.areTaken!('Badge', caselessCode, blanks), [false, false, false], 'What is taken');
  },

  async 'ignores case in every script, but no accent'(store) {
    await openWith(store, [caselessCode]);
    const distinct = ['Ann', 'Änn', 'Énn', 'straße', 'οδος', 'Иван', 'isi', 'ısı', 'a\\b', 'a\\\\b'];
    await commit(store, ...distinct.map((text, id) => badge(id, { code: text })));
    for (const text of ['aNN', 'äNN', 'e\u0301nn', 'STRASSE', 'ΟΔΟΣ', 'иВАН', 'ISI', 'A\\B'])
      await expectTwin(store, caselessCode, 99, badge(99, { code: text }));
    await commit(store, update('Badge', 0, 1, { code: 'ANN' }), update('Badge', 1, 1, { code: 'Bob' }));
    await commit(store, badge(99, { code: 'änn' }));
  },

  async 'tells long texts apart by their last letter'(store) {
    await openWith(store, [caselessCode]);
    const text = longText();
    await commit(store, badge(1, { code: `${text}a` }), badge(2, { code: `${text}é` }));
    await expectTwin(store, caselessCode, 3, badge(3, { code: `${text.toUpperCase()}É` }));
  },

  async 'holds every kind of value unique, alone and together'(store) {
    const first: Data = {
      size: 0,
      serial: 9007199254740993n,
      at: new Date(1),
      day: '2020-01-01',
      isMain: false,
      extra: 1,
      author: 'a',
      loan: [1, '2020-01-01'],
    };
    const second: Data = {
      size: 1e-17,
      serial: 9007199254740992n,
      at: new Date(2),
      day: '2020-01-02',
      isMain: true,
      extra: '1',
      author: 'A',
      loan: [1, '2020-01-02'],
    };
    const loans = ['2020-01-01', '2020-01-02'].map((day) => insert('Loan', [1, day], { book: 1, day }, ''));
    const rules = Object.keys(first).map((name) => ({ fields: [name] }));
    await openWith(store, rules);
    await commit(store, newAuthor('a'), newAuthor('A'), newBook(1), ...loans, badge(1, first));
    await commit(store, badge(2, second));
    for (const rule of rules)
      await expectTwin(store, rule, 3, badge(3, { [rule.fields[0]!]: first[rule.fields[0]!]! }));

    const together = { fields: ['loan', 'author', 'at'] };
    await openWith(store, [together]);
    await commit(store, badge(3, { ...first, at: second.at! }));
    await expectTwin(store, together, 3, update('Badge', 3, 1, { at: first.at! }));
  },

  async 'lets a value pass from one record to another within a commit'(store) {
    await openWith(store, [caselessCode, { fields: ['size', 'isMain'] }]);
    await commit(
      store,
      badge(1, { code: 'ä', size: 1, isMain: true }),
      badge(2, { code: 'b', size: 2, isMain: true }),
    );
    await commit(
      store,
      update('Badge', 1, 1, { code: 'b', size: 2 }),
      update('Badge', 2, 1, { code: 'Ä', size: 1 }),
    );
    expectSame(await codes(store), ['b', 'Ä'], 'After a swap');
    await commit(
      store,
      badge(3, { code: 'b' }),
      update('Badge', 1, 2, { code: 'ä' }),
      deletion('Badge', 2, 2),
    );
    expectSame(await codes(store), ['ä', 'b'], 'After a delete');
    await commit(store, deletion('Badge', 3));
    await commit(store, badge(4, { code: 'b', size: 1, isMain: true }));
    await expectTwin(store, caselessCode, 5, badge(5, { code: 'Ä' }));
  },

  async 'holds the rule of a subclass among its records alone'(store) {
    const rule = { fields: ['code'], types: ['Gold', 'Platinum'] };
    await openWith(store, [rule]);
    await commit(store, badge(1, { code: 'a' }), badge(2, { code: 'a', $type: 'Tin' }));
    await commit(store, badge(3, { code: 'a', $type: 'Gold' }));
    await expectTwin(store, rule, 4, badge(4, { code: 'a', $type: 'Platinum' }));
  },

  async 'lets one of several commits at once have a value'(store) {
    await openWith(store, [code]);
    const tries = await Promise.allSettled([1, 2, 3, 4].map((id) => commit(store, badge(id, { code: 'a' }))));
    const refused = tries.flatMap((each) =>
      each.status === 'rejected' ? [(each.reason as ConflictError).fields] : [],
    );
    expectSame(refused, [['code'], ['code'], ['code']], 'The refusals');
    expectSame(await codes(store), ['a'], 'The codes');
  },

  async 'refuses a new rule over stored twins, names them, and changes nothing'(store) {
    await openWith(store, []);
    await commit(store, badge(1, { code: 'Ä' }), badge(2, { code: 'b' }), badge(3, { code: 'ä' }));
    const upgrade = (data: Data): Data => ({ ...data, size: 5 });
    const { message } = await expectRefusal(openWith(store, [caselessCode], { version: 1, upgrade }), Error);
    expectSame(message.match(/Badge \d/g), ['Badge 1', 'Badge 3'], 'The records named');
    await openWith(store, []);
    const { rows } = await store.find('Badge', {});
    expectSame(
      rows.map(({ version, data }) => [version, data.size]),
      [
        [1, null],
        [1, null],
        [1, null],
      ],
      'The rows',
    );
  },

  async 'takes a rule up after the migrations, and lets it go again'(store) {
    await openWith(store, [code]);
    await commit(store, newAuthor('a'), badge(1, { code: 'Ä', author: 'a' }), badge(2, { code: 'ä' }));
    const upgrade = (data: Data): Data => ({ ...data, code: data.id === 1 ? 'ä' : 'Ö' });
    await openWith(store, [caselessCode], { version: 1, upgrade });
    await expectTwin(store, caselessCode, 3, badge(3, { code: 'ö' }));
    await openWith(store, [], { version: 1 });
    await commit(store, badge(3, { code: 'Ö' }));
    expectSame(await codes(store), ['ä', 'Ö', 'Ö'], 'The codes');
  },
};
