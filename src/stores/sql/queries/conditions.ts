/** The `where` of a question. */
import { sql } from 'kysely';
import { addressIn } from '../../../data/records/stored-values.ts';
import type { Criteria } from '../../../data/store-query.ts';
import type { Condition, Stored } from '../../../data/store.ts';
import { compares, contains, isOneOf, keyContains } from './cell-tests.ts';
import { type Cell, cellOf, isFilled, labelOf, type Place } from './places.ts';
import { columnList, type Fragment, type QueryTable } from './query-table.ts';
import { reaches, refersToOne } from './reach.ts';
import { rollupOf } from './rollups.ts';
import { anyOf, not, type Scope, type Source } from './scope.ts';

type ValueTest = Exclude<Condition, { test: 'empty' }>;

function cellTests(table: QueryTable, cell: Cell, condition: ValueTest): Fragment[] {
  if (condition.test === 'contains') return [contains(table, cell, condition.value)];
  if (condition.test !== 'in') return compares(table, cell, condition);
  const present = condition.values.filter((value) => value !== null);
  return [isOneOf(table, cell, present)];
}

/** A reference is searched by its label, and compared by its key. */
function linkTests(scope: Scope, place: Place, condition: ValueTest): Fragment[] {
  const { owner, links, column, alias } = place;
  if (links.length === 0) return [];
  if (condition.test === 'contains') {
    const inLabel = (record: Source): Fragment =>
      keyContains(record.table, labelOf(record).sortKey!, condition.value);
    return [refersToOne(scope, place, inLabel)];
  }
  if (condition.test !== 'in')
    return links.flatMap(({ form }) =>
      Array.isArray(form)
        ? []
        : compares(owner.table, { ...cellOf(form, alias), sortKey: undefined }, condition),
    );
  const addresses = condition.values.flatMap((value) => addressIn(value, column) ?? []);
  const keysIn = (target: string): Stored[] =>
    addresses.filter(({ table }) => table === target).map(({ key }) => key);
  return links.map(({ target, form }) =>
    owner.table.cells.isAmong(columnList(form, alias), form, keysIn(target)),
  );
}

function placeTest(scope: Scope, place: Place, condition: ValueTest): Fragment {
  const { owner, cells, column } = place;
  if (condition.test === 'contains' && (column.type === 'boolean' || column.type === 'instant'))
    return anyOf([]);
  return anyOf([
    ...cells.flatMap((cell) => cellTests(owner.table, cell, condition)),
    ...linkTests(scope, place, condition),
  ]);
}

/** Whether the operand of a condition has a value that passes a test or, without a test, any value. */
function hasValue(scope: Scope, source: Source, { path, rollup }: Condition, test?: ValueTest): Fragment {
  if (!rollup)
    return reaches(scope, source, path, {
      atPlace: (place) => (test ? placeTest(scope, place, test) : isFilled(place)),
    });
  return reaches(scope, source, path, {
    atRecord(record) {
      const cell = rollupOf(scope, record, rollup);
      return test ? anyOf(cellTests(record.table, cell, test)) : sql`${cell.value} is not null`;
    },
  });
}

function plainTest(scope: Scope, source: Source, condition: Condition): Fragment {
  const isEmpty = (): Fragment => not(hasValue(scope, source, condition));
  if (condition.test === 'empty') return condition.value ? isEmpty() : hasValue(scope, source, condition);
  const matches = hasValue(scope, source, condition, condition);
  return condition.test === 'in' && condition.values.includes(null) ? anyOf([matches, isEmpty()]) : matches;
}

function testOf(scope: Scope, source: Source, condition: Condition): Fragment {
  const test = plainTest(scope, source, condition);
  return condition.not ? not(test) : test;
}

/** The scope of a new statement, in which only the records within the limits exist. */
export function scopeOf(from: QueryTable, { limits = {} }: Criteria, tableNamed: Scope['tableNamed']): Scope {
  let aliases = 0;
  const unlimited: Scope = {
    isPostgres: from.database.isPostgres,
    tableNamed,
    newAlias: () => `t${++aliases}`,
    testsOf: (record, conditions = []) => conditions.map((each) => testOf(unlimited, record, each)),
  };
  const limited: Scope = {
    ...unlimited,
    testsOf(record, conditions = []) {
      const { name } = record.table.layout;
      return [
        ...unlimited.testsOf(record, Object.hasOwn(limits, name) ? limits[name] : []),
        ...conditions.map((each) => testOf(limited, record, each)),
      ];
    },
  };
  return limited;
}

/** All tests that a record must pass to be found. */
export function criteriaTests(scope: Scope, source: Source, criteria: Criteria): Fragment[] {
  const { filter, search, anyOf: choices = [] } = criteria;
  const searched = search?.text
    ? [[[], ...search.paths].map((path): Condition => ({ path, test: 'contains', value: search.text }))]
    : [];
  return [
    ...scope.testsOf(source, filter),
    ...[...searched, ...choices].map((choice) => anyOf(choice.map((each) => testOf(scope, source, each)))),
  ];
}
