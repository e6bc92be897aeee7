/** The cases for a store that has `aggregate`. */
import type { Data, Stored } from '../data/records/stored.ts';
import type {
  Condition,
  Measure,
  StoreAggregate,
  StoreQuery,
  StoreRollup,
  TimeUnit,
} from '../data/store-query.ts';
import type { Change, Column, Columns, Store, Table } from '../data/store.ts';
import type { Key } from '../model/values/record-key.ts';
import { type Cases, commit } from './commit-cases.ts';
import { expectSame } from './expectations.ts';
import { insert, sampleTables } from './sample-tables.ts';

const columns = (fields: Record<string, Column>): Columns => new Map(Object.entries(fields));
const [text, number, decimal]: [Column, Column, Column] = [
  { type: 'string' },
  { type: 'number' },
  { type: 'decimal' },
];
const to = (target: string): Column => ({ type: 'reference', target });

const tables: Table[] = [
  { name: 'Seller', key: ['code'], columns: columns({ code: text, city: text, boss: to('Seller') }) },
  { name: 'Buyer', key: ['id'], columns: columns({ id: number, name: text, seller: to('Seller') }) },
  {
    name: 'Sale',
    key: ['id'],
    columns: columns({
      id: number,
      buyer: to('Buyer'),
      note: text,
      price: decimal,
      units: { type: 'bigint' },
      day: { type: 'day' },
      at: { type: 'instant' },
      lines: {
        type: 'list',
        item: { type: 'part', columns: columns({ amount: decimal, by: to('Seller') }) },
      },
    }),
  },
];

const sale = (id: number, data: Data): Change => insert('Sale', id, { id, ...data }, `Sale ${id}`);

/** Ann reports to Bob, and Bob to Cy. Zoe buys from Ann, Yan from Bob, and Xi from nobody. */
async function shop(store: Store) {
  await store.open([...sampleTables, ...tables]);
  await commit(
    store,
    insert('Seller', 'cy', { code: 'cy', city: 'Lima' }, 'Cy'),
    insert('Seller', 'bob', { code: 'bob', city: 'Oslo', boss: 'cy' }, 'Bob'),
    insert('Seller', 'ann', { code: 'ann', city: 'Rome', boss: 'bob' }, 'Ann'),
    insert('Buyer', 1, { id: 1, name: 'Zoe', seller: 'ann' }, 'Zoe'),
    insert('Buyer', 2, { id: 2, name: 'Yan', seller: 'bob' }, 'Yan'),
    insert('Buyer', 3, { id: 3, name: 'Xi' }, 'Xi'),
    sale(1, {
      buyer: 1,
      note: 'red',
      price: '0.1',
      units: 9007199254740993n,
      day: '2024-12-30',
      at: new Date('2024-12-31T23:30Z'),
      lines: [
        { amount: '1.5', by: 'ann' },
        { amount: '2.25', by: 'ann' },
      ],
    }),
    sale(2, {
      buyer: 1,
      note: '',
      price: '0.2',
      units: 2n,
      day: '2025-01-05',
      at: new Date('2025-01-01T12:00Z'),
      lines: [],
    }),
    sale(3, {
      buyer: 2,
      note: 'blue',
      price: '10000000000000000000.01',
      day: '2025-04-01',
      lines: [{ amount: '-4', by: 'cy' }],
    }),
    sale(4, { price: '10000000000000000000.001' }),
    sale(5, { buyer: 2, note: 'red', price: '-9' }),
  );
  async function finds(table: string, query: StoreQuery, keys: Key[]): Promise<void> {
    const { rows, total } = await store.find(table, query);
    expectSame(
      [rows.map(({ key }) => key), total],
      [keys, keys.length],
      `The ${table} rows of ${JSON.stringify(query)}`,
    );
  }
  /** Each expected group is its values, and then its figures. */
  async function groups(query: Partial<StoreAggregate>, expected: Stored[][], table = 'Sale'): Promise<void> {
    const found = await store.aggregate!(table, {
      by: [],
      measures: [{ kind: 'count' }],
      limit: 100,
      ...query,
    });
    const flat = found.map(({ by, values }) => [...by, ...values]);
    const inOrder = (rows: Stored[][]): Stored[][] =>
      rows.toSorted((a, b) => (String(a) < String(b) ? -1 : 1));
    expectSame(inOrder(flat), inOrder(expected), `The groups of ${JSON.stringify(query)}`);
  }
  return { finds, groups };
}

const path = (dotted: string): string[] => dotted.split('.');
const is = (dotted: string, ...values: Stored[]): Condition => ({ path: path(dotted), test: 'in', values });
const sumOf = (dotted: string): Measure => ({ kind: 'sum', path: path(dotted) });
const sales: StoreRollup = { table: 'Sale', by: ['buyer'], kind: 'count' };
const revenue: StoreRollup = { ...sales, kind: 'sum', path: ['price'] };

export const questionCases: Cases = {
  async 'filters and sorts through references'(store) {
    const { finds } = await shop(store);
    await finds('Sale', { filter: [is('buyer.seller.city', 'Rome')] }, [1, 2]);
    await finds('Sale', { filter: [is('buyer.seller.boss.city', 'Lima')] }, [3, 5]);
    await finds('Sale', { filter: [{ path: path('buyer.seller'), test: 'contains', value: 'BO' }] }, [3, 5]);
    await finds('Sale', { filter: [{ path: path('buyer.name'), test: 'empty', value: true }] }, [4]);
    await finds('Sale', { filter: [is('lines.by.city', 'Lima')] }, [3]);
    await finds('Sale', { sort: [{ path: path('buyer.seller.city') }] }, [4, 3, 5, 1, 2]);
    await finds('Sale', { sort: [{ path: path('buyer.seller'), descending: true }] }, [3, 5, 1, 2, 4]);
  },

  async 'negates a condition, and takes one of several'(store) {
    const { finds } = await shop(store);
    await finds('Sale', { filter: [{ ...is('note', 'red'), not: true }] }, [2, 3, 4]);
    await finds('Sale', { filter: [{ ...is('buyer.name', 'Zoe'), not: true }] }, [3, 4, 5]);
    await finds('Sale', { filter: [{ ...is('lines.by', 'ann'), not: true }] }, [2, 3, 4, 5]);
    await finds('Sale', { anyOf: [[is('note', 'red'), is('note', 'blue')], [is('buyer', 2)]] }, [3, 5]);
    await finds('Sale', { anyOf: [[]] }, []);
  },

  async 'sorts, compares and sums decimals exactly'(store) {
    const { finds, groups } = await shop(store);
    await finds('Sale', { sort: [{ path: ['price'] }] }, [5, 1, 2, 4, 3]);
    await finds(
      'Sale',
      { filter: [{ path: ['price'], test: 'gt', value: '10000000000000000000.001' }] },
      [3],
    );
    await finds('Sale', { filter: [{ path: path('lines.amount'), test: 'lt', value: '1.5' }] }, [3]);
    await finds('Sale', { filter: [{ path: ['price'], test: 'contains', value: '0.1' }] }, [1]);
    await finds('Sale', { filter: [{ path: ['price'], test: 'contains', value: '9' }] }, []);
    await groups(
      { filter: [is('buyer', 1)], measures: [sumOf('price'), sumOf('units'), sumOf('lines.amount')] },
      [['0.3', 9007199254740995n, '3.75']],
    );
    await groups(
      { measures: [sumOf('price'), { kind: 'min', path: ['price'] }, { kind: 'max', path: ['price'] }] },
      [['19999999999999999991.311', '-9', '10000000000000000000.01']],
    );
    expectSame((await store.get('Sale', [1]))[0]!.data.price, '0.1', 'A decimal');
  },

  async 'groups by fields and references'(store) {
    const { groups } = await shop(store);
    await groups({ by: [{ path: ['note'] }] }, [
      ['red', 2],
      ['blue', 1],
      [null, 2],
    ]);
    await groups(
      {
        by: [{ path: ['buyer'] }, { path: path('buyer.seller.city') }],
        measures: [{ kind: 'count', path: ['day'] }, { kind: 'max', path: ['at'] }, sumOf('buyer.id')],
      },
      [
        [1, 'Rome', 2, new Date('2025-01-01T12:00Z'), 2],
        [2, 'Oslo', 1, null, 4],
        [null, null, 0, null, 0],
      ],
    );
    const none = [is('note', 'green')];
    await groups(
      { filter: none, measures: [{ kind: 'count' }, sumOf('price'), { kind: 'min', path: ['day'] }] },
      [[0, '0', null]],
    );
    await groups({ filter: none, by: [{ path: ['note'] }] }, []);
  },

  async 'groups by units of time'(store) {
    const { groups } = await shop(store);
    const per = (name: string, unit: TimeUnit): Pick<StoreAggregate, 'by'> => ({
      by: [{ path: [name], unit }],
    });
    await groups(per('day', 'week'), [
      ['2025-W01', 2],
      ['2025-W14', 1],
      [null, 2],
    ]);
    await groups(per('day', 'month'), [
      ['2024-12', 1],
      ['2025-01', 1],
      ['2025-04', 1],
      [null, 2],
    ]);
    await groups(per('day', 'quarter'), [
      ['2024-Q4', 1],
      ['2025-Q1', 1],
      ['2025-Q2', 1],
      [null, 2],
    ]);
    await groups(per('at', 'year'), [
      ['2024', 1],
      ['2025', 1],
      [null, 3],
    ]);
    await groups({ ...per('at', 'day'), timeZone: 'Europe/Oslo' }, [
      ['2025-01-01', 2],
      [null, 3],
    ]);
  },

  async 'filters and sorts by rollups'(store) {
    const { finds } = await shop(store);
    await finds('Buyer', { sort: [{ path: [], rollup: revenue, descending: true }] }, [2, 1, 3]);
    await finds('Buyer', { filter: [{ path: [], rollup: sales, test: 'in', values: [0] }] }, [3]);
    await finds(
      'Buyer',
      { filter: [{ path: [], rollup: { ...revenue, filter: [is('note', 'red')] }, test: 'lt', value: '0' }] },
      [2],
    );
    await finds(
      'Buyer',
      { filter: [{ path: [], rollup: { ...revenue, kind: 'average' }, test: 'lte', value: '0.15' }] },
      [1],
    );
    await finds(
      'Seller',
      { filter: [{ path: [], rollup: { ...sales, by: path('lines.by') }, test: 'in', values: [1] }] },
      ['ann', 'cy'],
    );
    await finds('Sale', { sort: [{ path: ['buyer'], rollup: revenue }] }, [4, 1, 2, 3, 5]);
  },

  async 'groups by a rollup'(store) {
    const { groups } = await shop(store);
    const rollup = { ...sales, by: path('lines.by') };
    await groups(
      { by: [{ path: [], rollup }] },
      [
        [0, 1],
        [1, 2],
      ],
      'Seller',
    );
    const dearest = { path: [], rollup: { ...revenue, kind: 'max' } } as const;
    await groups(
      { by: [dearest], filter: [is('id', 1, 3)] },
      [
        ['0.2', 1],
        [null, 1],
      ],
      'Buyer',
    );
  },

  async 'renews computed fields without a new version, unless the version has moved on'(store) {
    const { finds } = await shop(store);
    const renewal = { type: 'relabel', table: 'Sale', label: 'Sale', data: { note: 'new' } } as const;
    await commit(store, { ...renewal, key: 1, version: 1 }, { ...renewal, key: 2, version: 7 });
    await finds('Sale', { filter: [is('note', 'new')] }, [1]);
    const [row] = await store.get('Sale', [1]);
    expectSame([row!.version, row!.data.price], [1, '0.1'], 'The version and price of a renewed row');
  },

  async 'keeps to its limits at every step'(store) {
    const { finds, groups } = await shop(store);
    const limits = { Buyer: [is('seller.city', 'Rome')], Seller: [is('city', 'Lima')] };
    await finds('Buyer', { limits }, [1]);
    await finds('Sale', { limits, filter: [is('buyer.name', 'Yan', 'Zoe')] }, [1, 2]);
    await finds('Sale', { limits, filter: [is('buyer', 2)] }, [3, 5]);
    await finds('Sale', { limits, filter: [is('buyer.seller.city', 'Rome')] }, []);
    await finds('Sale', { limits, search: { text: 'yan', paths: [['buyer']] } }, []);
    await finds('Sale', { limits, sort: [{ path: ['buyer'] }] }, [3, 4, 5, 1, 2]);
    await groups({ limits, by: [{ path: path('buyer.name') }] }, [
      ['Zoe', 2],
      [null, 3],
    ]);
    await finds(
      'Buyer',
      { limits: { Sale: [is('note', 'blue')] }, filter: [{ path: [], rollup: sales, test: 'gt', value: 0 }] },
      [2],
    );
  },
};
