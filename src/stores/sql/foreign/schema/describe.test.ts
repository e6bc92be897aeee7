import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { temporaryDatabases } from '../../../../server/fixtures/databases.ts';
import { Database } from '../../database.ts';
import { asRole, loadOddities } from '../fixtures/oddities.ts';
import { lacksSamples, loadSample, runOn } from '../fixtures/samples.ts';
import { describeDatabase } from './describe.ts';

const databases = temporaryDatabases();
afterAll(() => databases.stop());

async function read(location) {
  const queries = [];
  const database = await Database.open(
    location,
    { onQuery: (text) => queries.push(text) },
    { isReadOnly: true },
  );
  const info = await describeDatabase(database).finally(() => database.close());
  const table = (id) => info.tables.find((each) => each.id === id);
  const columns = (id) => Object.fromEntries(table(id).columns.map((each) => [each.name, each]));
  return { ...info, table, columns, queries };
}

describe.each(['postgres', 'sqlite'] as const)('the description of %s', (kind) => {
  let location, info;
  beforeAll(async () => {
    location = await loadOddities(databases, kind);
    info = await read(location);
  }, 60_000);

  test('has types, sizes, defaults and what is generated', () => {
    expect(info.columns('line_item')).toMatchObject({
      id: { kind: 'integer', generated: 'counter', isRequired: true, isIndexed: true },
      quantity: { default: { literal: '1' }, isIndexed: false },
      price: { kind: 'decimal', precision: 10, scale: 2, default: undefined },
      total: { generated: 'computed', default: undefined, isRequired: false },
      note: { kind: 'text', default: { literal: '' } },
      is_gift: { kind: 'boolean', default: { literal: 'false' } },
      created_at: { kind: 'local', default: { expression: expect.stringMatching(/current_timestamp/i) } },
    });
    expect(info.columns('country').code.length).toBe(2);
    expect(info.columns('order')["it's"].default).toEqual({ literal: "it's `${1}` */ \\" });
    expect(info.columns('task').state.labels).toEqual(['open', 'done']);
  });

  test('pairs the columns of foreign keys by position', () => {
    expect(info.table('task').foreignKeys).toMatchObject([
      { columns: ['project_number', 'tenant_id'], target: 'project', targetColumns: ['number', 'tenant_id'] },
      { columns: ['tenant_id', 'worker_badge'], target: 'worker', targetColumns: ['tenant_id', 'badge'] },
    ]);
    expect(info.table('cities').foreignKeys).toMatchObject([
      { targetColumns: ['code'], onDelete: 'restrict' },
    ]);
    expect(info.table('project').foreignKeys).toMatchObject([{ targetColumns: ['id'], onDelete: 'cascade' }]);
  });

  test('tells keys from other constraints', () => {
    const { primaryKey, uniques, constraints } = info.table('setting');
    expect(primaryKey).toBeUndefined();
    expect(uniques.map(({ columns }) => columns).sort()).toEqual([['alias'], ['name']]);
    expect([...constraints]).toEqual([['setting_value', ['value']]]);
    expect(info.table('task').constraints.get('hours_are_positive')).toEqual(['hours']);
    expect(info.table('project').primaryKey.columns).toEqual(['tenant_id', 'number']);
    expect(info.table('open_tasks').isView).toBe(true);
    expect(info.table('"odd ""table"". */"').name).toBe('odd "table". */');
  });

  if (kind === 'postgres') {
    test('looks through domains and arrays', () => {
      expect(info.columns('specimen')).toMatchObject({
        nickname: { baseType: 'varchar', length: 12, isRequired: true, default: { literal: 'none' } },
        moods: { kind: 'enum', isArray: true, labels: ['happy', 'it\'s "ok"', '*/ `${x}`', '悲しい'] },
        amounts: { kind: 'decimal', isArray: true, precision: 30, scale: 10 },
        words: { default: { literal: '{}' } },
        serial_number: { bits: 64, generated: 'counter', isAlways: true },
        email: { kind: 'text', baseType: 'citext' },
        search: { kind: 'other', baseType: 'tsvector' },
      });
    });

    test('folds heirs into their parent, in a few queries', () => {
      expect(info.table('reading')).toMatchObject({ isRouted: true, foreignKeys: [{ target: 'device' }] });
      expect(info.table('reading_high')).toBeUndefined();
      expect(info.table('visit').foreignKeys[0].target).toBe('archive.users');
      expect(info.unreadable).toMatchObject([{ id: 'not_yet' }]);
      expect(info.queries.length).toBeLessThan(10);
    });

    test('has the grants of the role, and keys whatever they are', async () => {
      const clerk = await read(asRole(location, 'clerk'));
      expect(clerk.columns('users')).toMatchObject({
        first_name: { may: { read: true, insert: false, update: true } },
        password_hash: { may: { read: false } },
      });
      expect([clerk.table('note').mayDelete, clerk.table('tags').mayDelete]).toEqual([true, false]);
      expect(clerk.table('cities').primaryKey.columns).toEqual(['id']);
    });

    test('takes no labels from a check that allows more', async () => {
      await runOn(
        location,
        `create table checked (a varchar(5) check (a in ('x', 'y')), b text check (upper(b) in ('X', 'Y')),
          c text check (c in ('x', 'y') or length(c) > 3), d date default ('now'::text)::date, e int default -1)`,
      );
      expect((await read(location)).columns('checked')).toMatchObject({
        a: { labels: ['x', 'y'] },
        b: { labels: undefined },
        c: { labels: undefined },
        d: { default: { expression: expect.stringContaining('now') } },
        e: { default: { literal: '-1' } },
      });
    });
  } else {
    test('copes with loose declarations', () => {
      expect(info.columns('loose')).toMatchObject({
        anything: { kind: 'other' },
        doubled: { generated: 'computed' },
      });
      expect(info.table('loose').foreignKeys).toMatchObject([{ target: 'country', targetColumns: ['id'] }]);
      expect(info.columns('word').id.generated).toBeUndefined();
      expect(info.tables.filter(({ id }) => /^(article|sqlite)/.test(id))).toMatchObject([{ id: 'article' }]);
      expect(Object.keys(info.columns('article'))).toEqual(['heading', 'body']);
      expect(info.unreadable).toEqual([{ id: 'broken', reason: 'no such table: main.gone' }]);
    });
  }
});

describe.skipIf(lacksSamples)('the samples, where ../shared/data/databases has them,', () => {
  test.each([
    ['chinook', 11, 0, 0],
    ['chinook-identity', 11, 0, 0],
    ['chinook-sqlite', 11, 0, 0],
    ['pagila', 15, 7, 1],
    ['sakila', 16, 5, 2],
    ['adventureworks', 68, 89, 0],
    ['umami', 17, 0, 0],
  ] as const)(
    '%s has %i tables, %i views and %i that cannot be read',
    async (name, ...counts) => {
      const { tables, unreadable } = await read(await loadSample(databases, name));
      const views = tables.filter(({ isView }) => isView).length;
      expect([tables.length - views, views, unreadable.length]).toEqual(counts);
    },
    120_000,
  );
});
