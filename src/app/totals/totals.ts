import type { Figure } from '../../data/aggregate-query.ts';
/** The figures under a list's number columns: which there are, and what they come to. */
import { finishGroups, planAggregate, type PlainGroup, withoutNoise } from '../../data/aggregate.ts';
import type { EntityType } from '../../data/catalog.ts';
import { resolvePath } from '../../data/query-paths.ts';
import { operandOf, type Query } from '../../data/query.ts';
import { groupBy } from '../../data/records/stored-values.ts';
import type { Stored } from '../../data/store.ts';
import { valueText } from '../../model/elements/labels.ts';
import type { ValueType } from '../../model/facts/shape.ts';
import { Refusal } from '../../model/text/language.ts';
import { compareDecimals, decimalAverage, DecimalSum } from '../../model/values/decimal-sums.ts';
import type { Screen } from '../screen/screen.ts';
import type { Workspace } from '../work/workspace.ts';
import type { Total, TotalKind } from './chosen-totals.ts';

/** A total as it reads, or why there is none. */
export interface TotalText {
  text?: string;
  failure?: string;
}

/** By the path of the column. */
export type TotalTexts = Record<string, TotalText>;

/** The records to sum up, and the path by which to group them first, if any. */
export interface Question {
  entity: EntityType;
  query: Query;
  by?: string;
}

/** The stored value of a group as text. It is empty for the records without one, and where nothing is grouped. */
export const groupId = (value: Stored | undefined): string =>
  value === null || value === undefined ? '' : Array.isArray(value) ? value.join() : String(value as string);

function planOf(
  { session }: Workspace,
  { entity, query: { filter, search, words }, by }: Question,
  values: Record<string, Figure>,
): ReturnType<typeof planAggregate> {
  const { timeZone } = new Intl.DateTimeFormat().resolvedOptions();
  const asked = { filter, search, words, by: by ? [by] : [], values, timeZone };
  return planAggregate(entity, asked, session.querySetup);
}

/** How many records each group has. Instants fall on their days in the user's zone. Refuses more groups than `limit`. */
export async function countGroups(work: Workspace, question: Question, limit: number): Promise<PlainGroup[]> {
  const plan = planOf(work, question, { count: 'count' });
  const groups = await work.runtime.store.aggregate!(question.entity.name, {
    ...plan.query,
    limit: limit + 1,
  });
  if (groups.length > limit)
    throw new Refusal(
      'There are more than {limit} groups. Filter the records, or group them more coarsely.',
      {
        limit,
      },
    );
  return finishGroups(plan, groups);
}

function textOf({ session, language }: Workspace, total: Total, value: Stored, type: ValueType): TotalText {
  if (value === null) return { text: '–' };
  const rounded = total.kind === 'average' ? { maximumFractionDigits: 2 } : undefined;
  const format = total.column.bean.member.format ?? rounded;
  return { text: valueText(session.decoder.value(value, type), type, language, format) };
}

type Answer = [group: string, path: string, text: TotalText];

async function storedTotals(
  work: Workspace,
  question: Question,
  totals: readonly Total[],
): Promise<Answer[]> {
  const figures = totals.map(({ column, kind }, index) => [`total${index}`, { [kind]: column.path }]);
  const plan = planOf(work, question, Object.fromEntries(figures) as Record<string, Figure>);
  const groups = finishGroups(plan, await work.runtime.store.aggregate!(question.entity.name, plan.query));
  return groups.flatMap(({ by, values }) =>
    plan.figures.map(({ name, type }, index): Answer => {
      const total = totals[index]!;
      return [groupId(by[0]), total.column.path, textOf(work, total, values[name]!, type)];
    }),
  );
}

/** A value, and the number of records that have it. */
type Tally = [value: number | bigint | string, count: number];

/** A decimal times a whole number, exactly. */
function decimalTimes(decimal: string, count: number): string {
  const [whole, places = ''] = decimal.replace('-', '').split('.');
  const digits = String(BigInt(whole! + places) * BigInt(count)).padStart(places.length + 1, '0');
  const point = digits.length - places.length;
  return `${decimal.startsWith('-') ? '-' : ''}${digits.slice(0, point)}${places && '.'}${digits.slice(point)}`;
}

function sumOf(tallies: readonly Tally[]): Stored {
  const [first] = tallies[0]!;
  if (typeof first === 'bigint')
    return tallies.reduce((sum, [value, count]) => sum + BigInt(value) * BigInt(count), 0n);
  if (typeof first === 'number')
    return withoutNoise(tallies.reduce((sum, [value, count]) => sum + Number(value) * count, 0));
  const sum = new DecimalSum();
  for (const [value, count] of tallies) sum.add(decimalTimes(String(value), count));
  return sum.text;
}

function figureOf(kind: TotalKind, tallies: readonly Tally[]): Stored {
  if (tallies.length === 0) return null;
  if (kind === 'sum') return sumOf(tallies);
  if (kind === 'average') {
    const [sum, count] = [sumOf(tallies), tallies.reduce((all, [, each]) => all + each, 0)];
    return typeof sum === 'string' ? decimalAverage(sum, count) : withoutNoise(Number(sum) / count);
  }
  const isLess = (a: Tally[0], b: Tally[0]): boolean =>
    typeof a === 'string' ? compareDecimals(a, String(b)) < 0 : a < (b as number);
  return tallies.map(([value]) => value).reduce((a, b) => (isLess(a, b) === (kind === 'min') ? a : b));
}

/** A store measures no rollup, but it counts the records that have each of its values. */
async function rollupTotals(work: Workspace, question: Question, total: Total): Promise<Answer[]> {
  const { entity } = question;
  const { querySetup, catalog } = work.session;
  const resolved = resolvePath(entity, total.column.path, catalog);
  const plan = planOf(work, question, { count: 'count' });
  const by = [operandOf(resolved, querySetup), ...plan.query.by];
  const counted = finishGroups(plan, await work.runtime.store.aggregate!(entity.name, { ...plan.query, by }));
  const isFraction = total.kind === 'average' && resolved.column.type === 'bigint';
  return [...groupBy(counted, (group) => groupId(group.by[1]))].map(([id, groups]): Answer => {
    const tallies = groups
      .map((group) => [group.by[0], group.values.count])
      .filter(([value]) => value !== null);
    const value = figureOf(total.kind, tallies as Tally[]);
    return [
      id,
      total.column.path,
      textOf(work, total, value, isFraction ? { kind: 'number' } : resolved.type),
    ];
  });
}

/** Gives the totals of each group by its `groupId`. One that fails says why, and leaves the others alone. */
export async function askTotals(
  screen: Screen,
  question: Question,
  totals: readonly Total[],
): Promise<(group: string) => TotalTexts> {
  const work = screen.newWorkspace();
  const failures: TotalTexts = {};
  async function ask(some: readonly Total[]): Promise<Answer[]> {
    const [first, second] = some;
    if (!first) return [];
    try {
      return await (first.column.bean.member.rollup
        ? rollupTotals(work, question, first)
        : storedTotals(work, question, some));
    } catch (error) {
      if (second) return (await Promise.all(some.map((total) => ask([total])))).flat();
      failures[first.column.path] = { failure: screen.explain(error) };
      return [];
    }
  }
  const rollups = totals.filter(({ column }) => column.bean.member.rollup);
  const batches = [totals.filter((total) => !rollups.includes(total)), ...rollups.map((total) => [total])];
  const answers = groupBy((await Promise.all(batches.map(ask))).flat(), ([group]) => group);
  return (group) => ({
    ...Object.fromEntries(totals.map(({ column }) => [column.path, { text: '–' }])),
    ...Object.fromEntries((answers.get(group) ?? []).map(([, path, text]) => [path, text])),
    ...failures,
  });
}
