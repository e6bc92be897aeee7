/** Paths through references, as stores see them. */
import { columnsAlong, itemColumn } from './records/stored-values.ts';
import type { Column, Table } from './store.ts';

export const queryLimits = { hops: 3, groups: 10_000, words: 10 };

/** The stretch of a path that lies within one record. */
export interface Leg {
  table: Table;
  path: readonly string[];
  along: Column[];
}

/** The first leg of a path, and what is left of it behind a reference. Undefined where it leads nowhere. */
export function firstLeg(
  table: Table,
  path: readonly string[],
): (Leg & { rest: readonly string[] }) | undefined {
  for (let length = 1; length <= path.length; length++) {
    const along = columnsAlong(table, path.slice(0, length));
    if (!along) return undefined;
    if (length === path.length || itemColumn(along.at(-1)!).type === 'reference')
      return { table, path: path.slice(0, length), along, rest: path.slice(length) };
  }
  return undefined;
}

export const endOf = ({ along }: Leg): Column => itemColumn(along.at(-1)!);

/** A path in legs, through the declared target of each reference. Undefined where it leads nowhere. */
export function legsOf(
  table: Table,
  path: readonly string[],
  tableNamed: (name: string) => Table,
): Leg[] | undefined {
  const leg = firstLeg(table, path);
  const end = leg && endOf(leg);
  if (!leg || leg.rest.length === 0 || end?.type !== 'reference') return leg && [leg];
  const further = legsOf(tableNamed(end.target), leg.rest, tableNamed);
  return further && [leg, ...further];
}

export const isThroughList = (legs: readonly Leg[]): boolean =>
  legs.some(({ along }) => along.some(({ type }) => type === 'list'));

/** Whether a path leads to one value that has an order. */
export const isOrdered = (legs: readonly Leg[] | undefined): boolean =>
  legs !== undefined && !isThroughList(legs) && !['part', 'file'].includes(endOf(legs.at(-1)!).type);

/** Numbers have every figure, and dates a least and a greatest. */
export const isMeasurable = (kind: string, type: Column['type'] | undefined): boolean =>
  type === 'number' ||
  type === 'bigint' ||
  type === 'decimal' ||
  ((kind === 'min' || kind === 'max') && (type === 'day' || type === 'instant'));
