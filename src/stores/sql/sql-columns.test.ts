import { Entity } from 'beanpath';
import { Decimal } from 'beanpath/decimal';
import { sqlStore } from 'beanpath/server';
import fc from 'fast-check';
import { sql } from 'kysely';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { compareDecimals } from '../../model/values/decimal-sums.ts';
import { decimalText } from '../../model/values/decimal-text.ts';
import { temporaryDatabases } from '../../server/fixtures/databases.ts';
import { insert, update } from '../../testing/sample-tables.ts';
import { startOn } from './fixtures/apps.ts';
import { databaseOf } from './sql-store.ts';

const databases = temporaryDatabases();
afterAll(() => databases.stop());

const columns = (fields) => new Map(Object.entries(fields));
const payments = (type, more = {}) => ({
  name: 'Payment',
  key: ['id'],
  columns: columns({
    id: { type: 'number' },
    amount: { type },
    fee: { type: 'part', columns: columns({ amount: { type } }) },
    shares: { type: 'list', item: { type } },
  }),
  ...more,
});
const payment = (id, amount) =>
  insert('Payment', id, { id, amount, fee: { amount }, shares: [amount, amount] }, '');

async function opened(location, table, options?) {
  const store = sqlStore(location, options);
  onTestFinished(() => store.close());
  await store.open([table]);
  return store;
}
const keysOf = async (store, query) => (await store.find('Payment', query)).rows.map(({ key }) => key);
const figuresOf = async (store, path) => {
  const measures = ['sum', 'min', 'max'].map((kind) => ({ kind, path }));
  return (await store.aggregate('Payment', { by: [], measures, limit: 1 }))[0].values;
};

describe.each(['sqlite', 'postgres'])('%s', (kind) => {
  test('orders and compares decimals by all their digits', async () => {
    const spelled = fc.stringMatching(/^-?(9007199254740993)?[019]{1,3}\.(00000000000000000)?[019]{0,3}$/);
    const amounts = [...new Set(fc.sample(spelled, { seed: 1, numRuns: 200 }).map(decimalText))];
    const store = await opened(await databases.create(kind), payments('decimal', { indexes: ['amount'] }));
    await store.commit({ changes: amounts.map((amount, id) => payment(id, amount)) });
    const ids = amounts.map((_, id) => id).toSorted((a, b) => compareDecimals(amounts[a], amounts[b]));
    for (const path of [['amount'], ['fee', 'amount']])
      expect(await keysOf(store, { sort: [{ path }] })).toEqual(ids);
    for (const path of [['amount'], ['fee', 'amount'], ['shares']]) {
      const [value, sort] = [amounts[ids[20]], [{ path: ['amount'] }]];
      expect(await keysOf(store, { filter: [{ path, test: 'lt', value }], sort })).toEqual(ids.slice(0, 20));
      expect(await keysOf(store, { filter: [{ path, test: 'in', values: [value] }] })).toEqual([ids[20]]);
      expect((await figuresOf(store, path)).slice(1)).toEqual([amounts[ids[0]], amounts[ids.at(-1)]]);
    }
  });

  test('sums decimals exactly, in a column that other tools can read', async () => {
    const store = await opened(await databases.create(kind), payments('decimal'));
    const amounts = ['0.1', '0.2', '9007199254740993.000000000000000001', '-0.000000000000000001'];
    await store.commit({ changes: amounts.map((amount, id) => payment(id, amount)) });
    expect((await figuresOf(store, ['amount']))[0]).toBe('9007199254740993.3');
    expect((await figuresOf(store, ['fee', 'amount']))[0]).toBe('9007199254740993.3');
    expect((await figuresOf(store, ['shares']))[0]).toBe('18014398509481986.6');
    const type = kind === 'postgres' ? sql`cast(pg_typeof(amount) as text)` : sql`typeof(amount)`;
    expect(
      await databaseOf(store)().run(sql`select amount, ${type} as type from "Payment" where id = 2`),
    ).toEqual([{ amount: amounts[2], type: kind === 'postgres' ? 'numeric' : 'text' }]);
  });

  test('sums short decimals exactly, also where the sum grows long', async () => {
    const store = await opened(await databases.create(kind), payments('decimal'));
    const amounts = [...Array.from({ length: 300 }, () => '9999999999.9999'), '0.00001', '-0.0003'];
    await store.commit({ changes: amounts.map((amount, id) => payment(id, amount)) });
    expect((await figuresOf(store, ['amount']))[0]).toBe('2999999999999.96971');
  });

  test('refuses what is no decimal, and a twin of a unique one', async () => {
    const unique = [{ fields: ['amount'] }];
    const store = await opened(await databases.create(kind), payments('decimal', { unique }));
    await store.commit({ changes: [payment(1, '0.1'), payment(2, '0.10000000000000000001')] });
    expect(await store.areTaken('Payment', unique[0], [{ amount: '0.1' }, { amount: '1' }])).toEqual([
      true,
      false,
    ]);
    await expect(store.commit({ changes: [payment(3, '0.1')] })).rejects.toThrow('the same amount');
    for (const data of [{ amount: '1.50' }, { amount: 1.5 }, { shares: ['many'] }])
      await expect(store.commit({ changes: [update('Payment', 1, 1, data)] })).rejects.toThrow('cannot hold');
  });

  test('turns numbers into decimals without a migration, and stops at one that does not fit', async () => {
    @Entity({ name: 'Payment' })
    class Rough {
      amount?: number;
      shares: number[] = [];
    }
    @Entity({ name: 'Payment' })
    class Exact {
      amount?: Decimal;
      shares: Decimal[] = [];
    }
    const location = await databases.create(kind);
    const old = await startOn(location, [Rough]);
    for (const amount of [19.99, 0.1 + 0.2, 1e-7, 1e200]) await old.add(Rough, { amount, shares: [amount] });
    await expect(startOn(location, [Exact])).rejects.toThrow('Payment 4 could not be migrated');
    await old.store.commit({ changes: [update('Payment', 4, 1, { amount: null, shares: [] })] });
    const { store } = await startOn(location, [Exact]);
    const { rows } = await store.find('Payment', { sort: [{ path: ['amount'] }] });
    expect(rows.map(({ data }) => data.amount)).toEqual([null, '0.0000001', '0.30000000000000004', '19.99']);
    expect((await figuresOf(store, ['shares']))[0]).toBe('20.29000010000000004');
  });

  async function withTwoMembers() {
    @Entity({ name: 'Member' })
    class Member {
      name = 'Ann';
    }
    const location = await databases.create(kind);
    const { add } = await startOn(location, [Member]);
    await add(Member);
    await add(Member);
    return location;
  }

  test('gives new fields their constant initial values without writing a row', async () => {
    @Entity({ name: 'Member', indexes: ['level'] })
    class Member {
      name = '';
      motto = "It's $1 \\ ? Ü";
      level = 0.1;
      dues = new Decimal('-1.5');
      isActive = true;
      points = 9007199254740993n;
      since = new Date(5000);
      tags: string[] = [];
      mentor?: Member;
    }
    const { app, store, add } = await startOn(await withTwoMembers(), [Member]);
    const members = app.repository(Member);
    expect({ ...(await members.get(2)) }).toEqual({ ...new Member(), name: 'Ann' });
    expect((await store.get('Member', [2]))[0].version).toBe(1);
    await add(Member, { motto: '', level: 0, tags: ['new'] });
    const found = async (query) => (await store.find('Member', query)).rows.map(({ key }) => key);
    expect(await found({ filter: [{ path: ['motto'], test: 'contains', value: '? u' }] })).toEqual([1, 2]);
    expect(await found({ filter: [{ path: ['tags'], test: 'empty', value: false }] })).toEqual([3]);
    expect(await found({ sort: [{ path: ['level'] }] })).toEqual([3, 1, 2]);
  });

  test('gives each record its own initial value where that varies', async () => {
    @Entity({ name: 'Member' })
    class Member {
      name = '';
      token: string = crypto.randomUUID();
      level = 3;
    }
    const { store } = await startOn(await withTwoMembers(), [Member]);
    const [first, second] = (await store.find('Member', {})).rows.map(({ data }) => data);
    expect(first.token).not.toBe(second.token);
    expect([first.level, second.level]).toEqual([3, 3]);
  });

  test("gives a subclass's new field to its own records alone", async () => {
    @Entity({ name: 'Member' })
    class Member {
      name = '';
    }
    class Guest extends Member {
      visits = 1;
    }
    const { store } = await startOn(await withTwoMembers(), [Member]);
    expect(new Guest()).toBeInstanceOf(Member);
    expect((await store.find('Member', {})).rows.map(({ data }) => data.visits)).toEqual([null, null]);
  });

  test('can search a new list that starts with an item', async () => {
    @Entity({ name: 'Member' })
    class Member {
      name = '';
      tags = ['old'];
    }
    const { store } = await startOn(await withTwoMembers(), [Member]);
    expect(
      (await store.find('Member', { filter: [{ path: ['tags'], test: 'in', values: ['old'] }] })).total,
    ).toBe(2);
  });
});
