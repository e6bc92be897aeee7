import { sqlStore } from 'beanpath/server';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { OvertakenError, Reads } from '../../../data/turns/reads.ts';
import { temporaryDatabases } from '../../../server/fixtures/databases.ts';
import { insert, update } from '../../../testing/sample-tables.ts';

const databases = temporaryDatabases();
afterAll(() => databases.stop());

const columns = (fields) => new Map(Object.entries(fields));
const odd = `o'dd "name" $1 ?`;
const party = { type: 'reference', target: 'Party', mixed: true };
const tables = [
  { name: 'Party', key: ['id'], columns: columns({ id: { type: 'number' }, size: { type: 'number' } }) },
  { name: 'Firm', key: ['id'], columns: columns({ id: { type: 'number' }, size: { type: 'number' } }) },
  {
    name: 'Shoe',
    key: ['id'],
    columns: columns({ id: { type: 'number' }, size: { type: 'string' } }),
  },
  {
    name: odd,
    key: ['id'],
    columns: columns({
      id: { type: 'number' },
      at: { type: 'instant' },
      local: { type: 'string' },
      big: { type: 'bigint' },
      party,
      [odd]: { type: 'part', columns: columns({ [odd]: { type: 'any' }, at: { type: 'instant' }, party }) },
    }),
  },
];

function event(id, time, local, who, free) {
  const at = new Date(time);
  const part = { [odd]: free, at, party: who };
  return insert(odd, id, { id, at, local, big: 2n ** 63n - 1n, party: who, [odd]: part }, '');
}

describe.each(['sqlite', 'postgres'])('%s', (kind) => {
  let store;
  const firm = { $entity: 'Firm', $key: 1 };
  beforeAll(async () => {
    store = sqlStore(await databases.create(kind));
    await store.open(tables);
    await store.commit({
      changes: [
        insert('Party', 1, { id: 1, size: 7 }, 'Zed'),
        insert('Firm', 1, { id: 1, size: 3 }, 'Acme'),
        event(1, '2025-06-30T22:30:00Z', '2024-12-30T10:00', 1, true),
        event(2, '2025-12-31T22:30:00Z', 'soon', firm, 1),
        event(3, '2025-12-31T23:00:00Z', '', null, ''),
      ],
    });
    return () => store.close();
  }, 120_000);

  /** The value of a grouping for each record. */
  async function valuesOf(group, timeZone?) {
    const groups = await store.aggregate(odd, {
      by: [{ path: ['id'] }, group],
      measures: [],
      timeZone,
      limit: 9,
    });
    return groups.toSorted((a, b) => a.by[0] - b.by[0]).map(({ by }) => by[1]);
  }

  test('takes CET for a zone with summer time', async () => {
    for (const path of [['at'], [odd, 'at']]) {
      expect(await valuesOf({ path, unit: 'day' }, 'CET')).toEqual([
        '2025-07-01',
        '2025-12-31',
        '2026-01-01',
      ]);
      expect(await valuesOf({ path, unit: 'quarter' })).toEqual(['2025-Q2', '2025-Q4', '2025-Q4']);
    }
    await expect(valuesOf({ path: ['at'], unit: 'day' }, 'Mars/Olympus')).rejects.toThrow(RangeError);
  });

  test('finds no period for a text that is no day', async () => {
    expect(await valuesOf({ path: ['local'], unit: 'week' })).toEqual(['2025-W01', null, null]);
  });

  test('groups values of no declared type as they are, under any name', async () => {
    expect(await valuesOf({ path: [odd, odd] })).toEqual([true, 1, null]);
    expect(await valuesOf({ path: [odd, 'party'] })).toEqual([1, firm, null]);
  });

  test('follows a mixed reference past a namesake of another type', async () => {
    expect(await valuesOf({ path: ['party', 'size'] })).toEqual([7, 3, null]);
    const { rows } = await store.find(odd, { sort: [{ path: [odd, 'party', 'size'] }] });
    expect(rows.map(({ key }) => key)).toEqual([3, 2, 1]);
  });

  test('sums bigints beyond what their column holds', async () => {
    const query = { by: [], measures: [{ kind: 'sum', path: ['big'] }], limit: 1 };
    expect(await store.aggregate(odd, query)).toEqual([{ by: [], values: [3n * (2n ** 63n - 1n)] }]);
  });

  test('takes thousands of conditions', async () => {
    const anyOf = Array.from({ length: 2000 }, (_, index) => [
      { path: ['id'], not: true, test: 'in', values: [index + 2] },
    ]);
    expect((await store.find(odd, { anyOf })).total).toBe(1);
  });

  test('can tell whether an aggregate would be the same now', async () => {
    const reads = new Reads();
    await reads
      .noting(store)
      .aggregate(odd, { by: [], measures: [{ kind: 'sum', path: ['party', 'size'] }], limit: 1 });
    await store.commit({ changes: [insert('Firm', 2, { id: 2, size: 5 }, '')] });
    await reads.requireUnchanged(store);
    await store.commit({ changes: [update('Firm', 1, 1, { size: 4 }, 'Acme')] });
    await expect(reads.requireUnchanged(store)).rejects.toThrow(OvertakenError);
  });
});
