import { memoryStore } from 'beanpath';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { Catalog } from '../../../data/catalog.ts';
import { temporaryDatabases } from '../../../server/fixtures/databases.ts';
import { common, Remark } from './fixtures/odd-domain.ts';
import { loadOddities } from './fixtures/oddities.ts';
import { visit } from './fixtures/visit.ts';

const databases = temporaryDatabases();
afterAll(() => databases.stop());

const texts = ['a', 'AN', 'o', '2', 'e of', '2025', '9.95', 'ö', '%', '_', "'"];

test.each(['sqlite', 'postgres'])(
  'random questions get the answers of a store in memory, on %s',
  async (kind) => {
    const { store } = await visit(await loadOddities(databases, kind), common);
    const { entities } = new Catalog(common);
    const tables = new Map(entities.map(({ table }) => [table.name, table]));
    const asked = entities.filter((entity) => !entity.shape.entity.isKeyless && entity.class !== Remark);
    const rows = new Map();
    for (const { name } of asked) rows.set(name, (await store.find(name, {})).rows);
    const memory = memoryStore();
    await memory.open([...tables.values()]);
    await memory.commit({
      changes: [...rows].flatMap(([table, own]) =>
        own.map(({ key, label, data }) => ({ type: 'insert', table, key, label, data })),
      ),
    });

    /** Each path of up to three steps, with the values at its end. */
    const pathsOf = (name, depth) =>
      [...tables.get(name).columns].flatMap(([field, column]) => {
        const { target, type } = column.item ?? column;
        const values = rows.get(name).flatMap(({ data }) => (column.item ? data[field] : [data[field]]));
        const further = target && depth > 1 ? pathsOf(target, depth - 1) : [];
        return [{ path: [], values, type }, ...further].map((each) => ({
          ...each,
          path: [field, ...each.path],
          isMany: each.isMany || Boolean(column.item),
        }));
      });
    const conditionAt = ({ path, values, type }) => {
      const present = values.filter((value) => value !== null && type !== 'reference' && type !== 'boolean');
      const tests = [
        fc.record({ test: fc.constant('in'), values: fc.subarray(values) }),
        fc.record({ test: fc.constant('empty'), value: fc.boolean() }),
        fc.record({ test: fc.constant('contains'), value: fc.constantFrom(...texts) }),
        ...(present.length > 0
          ? [
              fc.record({
                test: fc.constantFrom('lt', 'lte', 'gt', 'gte'),
                value: fc.constantFrom(...present),
              }),
            ]
          : []),
      ];
      return fc.tuple(fc.oneof(...tests), fc.boolean()).map(([own, not]) => ({ path, ...own, not }));
    };
    const question = fc.constantFrom(...asked).chain(({ name }) => {
      const paths = pathsOf(name, 3);
      return fc.record({
        name: fc.constant(name),
        filter: fc.array(fc.constantFrom(...paths).chain(conditionAt), { maxLength: 2 }),
        path: fc.constantFrom(...paths.filter(({ isMany }) => !isMany).map(({ path }) => path)),
        descending: fc.boolean(),
      });
    });
    await fc.assert(
      fc.asyncProperty(question, async ({ name, filter, path, descending }) => {
        const answersOf = async (each) => [
          // An index may put empty values elsewhere.
          (
            await each.find(name, {
              filter: [...filter, { path, test: 'empty', value: false }],
              sort: [{ path, descending }],
            })
          ).rows.map(({ key }) => key),
          (await each.aggregate(name, { filter, by: [{ path }], measures: [{ kind: 'count' }], limit: 100 }))
            .map((group) => JSON.stringify(group))
            .toSorted(),
        ];
        expect(await answersOf(store)).toEqual(await answersOf(memory));
      }),
      { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 200) },
    );
  },
);
