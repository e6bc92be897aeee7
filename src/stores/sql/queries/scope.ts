import { sql } from 'kysely';
import type { Condition } from '../../../data/store.ts';
import type { Fragment, QueryTable } from './query-table.ts';

/** A row of a table, by the name that it has in a statement. */
export interface Source {
  readonly table: QueryTable;
  readonly alias: string;
}

/** What the parts of one statement share. */
export interface Scope {
  readonly isPostgres: boolean;
  readonly tableNamed: (name: string) => QueryTable;
  /** A name that nothing else in the statement has. */
  readonly newAlias: () => string;
  /** The tests that a record must pass to exist for the question, and to meet some conditions. */
  readonly testsOf: (record: Source, conditions?: readonly Condition[]) => Fragment[];
}

export const newSource = (scope: Scope, name: string): Source => ({
  table: scope.tableNamed(name),
  alias: scope.newAlias(),
});

export const named = ({ table, alias }: Source): Fragment => sql`${table.id} ${sql.id(alias)}`;

/** SQLite refuses a chain of more than 1,000 terms, so a long one is halved. */
function chain(tests: readonly Fragment[], operator: Fragment): Fragment {
  if (tests.length <= 20) return sql`(${sql.join(tests, operator)})`;
  const half = tests.length >> 1;
  return sql`(${chain(tests.slice(0, half), operator)}${operator}${chain(tests.slice(half), operator)})`;
}

export const anyOf = (tests: readonly Fragment[]): Fragment =>
  tests.length > 0 ? chain(tests, sql` or `) : sql`1 = 0`;

export const allOf = (tests: readonly Fragment[]): Fragment => chain(tests, sql` and `);

export const where = (tests: readonly Fragment[]): Fragment =>
  tests.length > 0 ? sql`where ${allOf(tests)}` : sql``;

/** A test of an empty cell is neither true nor false in SQL. Here it has failed. */
export const not = (test: Fragment): Fragment => sql`(${test}) is not true`;
