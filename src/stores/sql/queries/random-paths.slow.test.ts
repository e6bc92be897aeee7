import { memoryStore } from 'beanpath';
import { sqlStore } from 'beanpath/server';
import fc from 'fast-check';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { temporaryDatabases } from '../../../server/fixtures/databases.ts';
import { insert } from '../../../testing/sample-tables.ts';

const databases = temporaryDatabases();
afterAll(() => databases.stop());

const values = {
  string: ['a', 'ab', 'b c', 'zé'],
  number: [-1.5, 0, 2, 10],
  bigint: [-3n, 2n, 9007199254740993n],
  decimal: ['-10.5', '-1', '0', '0.1', '2', '10.000000000000000001'],
  boolean: [true, false],
  day: ['2021-01-03', '2024-12-30', '2025-04-01'],
  instant: ['2020-12-31T23:30:00Z', '2025-03-30T22:30:00.123Z', '1969-12-31T23:59:59.999Z'].map(
    (at) => new Date(at),
  ),
};
const ids = [1, 2, 3, 4, 5, 6];
const keys = { Node: ids, Twig: ids, Pair: ids.map((id) => [id % 3, `p${id}`]) };
const references = {
  node: { type: 'reference', target: 'Node' },
  pair: { type: 'reference', target: 'Pair' },
  mixed: { type: 'reference', target: 'Node', mixed: true },
};

/** Each table has every type of field: by itself, in a part, and in a list of parts. */
const plain = { ...Object.fromEntries(Object.keys(values).map((type) => [type, { type }])), ...references };
const part = { type: 'part', columns: new Map(Object.entries(plain)) };
const tables = Object.entries({
  Node: { id: plain.number },
  Twig: { id: plain.number },
  Pair: { first: plain.number, second: plain.string },
}).map(([name, key]) => ({
  name,
  key: Object.keys(key),
  columns: new Map(Object.entries({ ...key, ...plain, part, rows: { type: 'list', item: part } })),
}));

const oneOf = (list) => fc.constantFrom(...list);
const held = {
  ...values,
  node: keys.Node,
  pair: keys.Pair,
  mixed: [1, 2, 3, ...[1, 2, 3].map(($key) => ({ $entity: 'Twig', $key }))],
};
const fields = Object.fromEntries(Object.entries(held).map(([name, list]) => [name, fc.option(oneOf(list))]));
const record = fc.record({
  ...fields,
  part: fc.option(fc.record(fields)),
  rows: fc.array(fc.record(fields), { maxLength: 3 }),
});

const [single, any] = [
  [[], [], ['part']],
  [[], [], ['part'], ['rows']],
];
const step = (within, names) => fc.tuple(oneOf(within), oneOf(names)).map((parts) => parts.flat());
const hops = (within, maxLength) =>
  fc.array(step(within, Object.keys(references)), { maxLength }).map((steps) => steps.flat());
const pathTo = (within, names, maxLength = 2) =>
  fc.tuple(hops(within, maxLength), step(within, names)).map((parts) => parts.flat());

function testOf(operand, name) {
  const listed = fc.array(fc.option(oneOf(held[name])), { maxLength: 3 });
  const tests = [
    fc.record({ test: fc.constant('empty'), value: fc.boolean() }),
    fc.record({ test: fc.constant('in'), values: listed }),
  ];
  if (name in values)
    tests.push(fc.record({ test: oneOf(['lt', 'lte', 'gt', 'gte']), value: oneOf(held[name]) }));
  if (name === 'string' || name in references)
    tests.push(fc.record({ test: fc.constant('contains'), value: oneOf(['a', 'B', '2']) }));
  return fc.tuple(fc.oneof(...tests), fc.boolean()).map(([own, not]) => ({ ...operand, ...own, not }));
}
const fieldTest = pathTo(any, Object.keys(held), 3).chain((path) => testOf({ path }, path.at(-1)));

const summed = ['number', 'bigint', 'decimal'];
const measure = fc.oneof(
  fc.constant({ kind: 'count' }),
  fc.record({ kind: fc.constant('count'), path: pathTo(any, Object.keys(held), 1) }),
  fc.record({ kind: fc.constant('sum'), path: pathTo(any, summed, 1) }),
  fc.record({ kind: oneOf(['min', 'max']), path: pathTo(any, [...summed, 'day', 'instant'], 1) }),
);
const rollup = fc
  .tuple(
    fc.oneof(
      measure,
      fc.record({ kind: fc.constant('average'), path: pathTo(any, ['number', 'decimal'], 1) }),
    ),
    fc.record({
      table: oneOf(Object.keys(keys)),
      by: step(any, Object.keys(references)),
      filter: fc.array(fieldTest, { maxLength: 1 }),
    }),
  )
  .map(([figure, over]) => ({ ...figure, ...over }));
const condition = fc.oneof(
  fieldTest,
  fc
    .record({ path: hops(any, 1), rollup })
    .chain((operand) =>
      testOf(operand, operand.rollup.kind === 'count' ? 'number' : operand.rollup.path.at(-1)),
    ),
);
const criteria = fc.record({
  filter: fc.array(condition, { maxLength: 1 }),
  anyOf: fc.array(fc.array(condition, { minLength: 2, maxLength: 2 }), { maxLength: 1 }),
  limits: fc.dictionary(oneOf(Object.keys(keys)), fc.array(fieldTest, { maxLength: 1 }), { maxKeys: 2 }),
  locale: fc.constant('en'),
});
const sorted = fc.oneof(
  fc.record({ path: pathTo(single, Object.keys(held)), descending: fc.boolean() }),
  fc.record({ path: hops(single, 1), rollup, descending: fc.boolean() }),
);
const group = fc.oneof(
  fc.record({ path: pathTo(single, Object.keys(held)) }),
  fc.record({
    path: pathTo(single, ['day', 'instant']),
    unit: oneOf(['day', 'week', 'month', 'quarter', 'year']),
  }),
);
const question = fc.record({
  table: oneOf(Object.keys(keys)),
  criteria,
  sort: fc.array(sorted, { maxLength: 2 }),
  by: fc.array(group, { maxLength: 2 }),
  measures: fc.array(measure, { maxLength: 3 }),
  timeZone: oneOf(['UTC', 'Europe/Oslo', 'Asia/Kathmandu', 'America/St_Johns']),
});

async function answer(store, { table, criteria: given, sort, ...grouping }) {
  const { rows } = await store.find(table, { ...given, sort });
  const groups = await store.aggregate(table, { ...given, ...grouping, limit: 100 });
  return [rows.map(({ key }) => key), groups.map((each) => fc.stringify([each.by, each.values])).toSorted()];
}

test.each(['sqlite', 'postgres'])(
  '%s answers as the memory store, along any path',
  async (kind) => {
    const records = structuredClone(fc.sample(record, { seed: 1, numRuns: 18 }));
    const changes = tables.flatMap(({ name, key: names }) =>
      keys[name].map((key, index) => {
        const own = Object.fromEntries(names.map((field, place) => [field, [key].flat()[place]]));
        return insert(name, key, { ...records.pop(), ...own }, `${values.string[index % 4]} ${index % 3}`);
      }),
    );
    const [memory, store] = [memoryStore(), sqlStore(await databases.create(kind))];
    onTestFinished(() => store.close());
    for (const each of [memory, store]) {
      await each.open(tables);
      await each.commit({ changes });
    }
    async function agree(each) {
      expect(await answer(store, each)).toEqual(await answer(memory, each));
    }
    await fc.assert(fc.asyncProperty(question, agree), { seed: 2, numRuns: 300, endOnFailure: true });
  },
  240_000,
);
