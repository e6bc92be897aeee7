import type { StoredPath } from '../model/elements/path.ts';
import type { Query } from './query.ts';
import type { TimeUnit } from './store-query.ts';

/** A figure over each group. A path leads to a number, or for `min` and `max` to a date as well. */
export type Figure<T = object> =
  | 'count'
  | { sum: StoredPath<T, 'sum'> }
  | { min: StoredPath<T, 'extreme'> }
  | { max: StoredPath<T, 'extreme'> }
  | { average: StoredPath<T, 'sum'> };

/** A path to a single value. A date may have a unit: `day:month`. */
export type Grouping<T = object> = StoredPath<T, 'single'> | `${StoredPath<T, 'date'>}:${TimeUnit}`;

/**
 * @example
 * { by: ['customer.country', 'day:month'], values: { revenue: { sum: 'total' }, invoices: 'count' } }
 */
export interface AggregateQuery<
  T = object,
  By extends readonly string[] = readonly Grouping<T>[],
  Values = Readonly<Record<string, Figure<T>>>,
> extends Pick<Query<T>, 'filter' | 'search' | 'words'> {
  /** Without any, there is one group of all. */
  by?: By;
  values: Values;
  /** In which instants fall on their days, such as `Europe/Oslo`. By default UTC. */
  timeZone?: string;
}

type Item<T> = T extends readonly (infer Row)[] ? Row : T extends ReadonlySet<infer Row> ? Row : T;

type ValueAt<T, P> = P extends keyof T
  ? Item<T[P]>
  : P extends `${infer First extends keyof T & string}.${infer Rest}`
    ? ValueAt<Item<NonNullable<T[First]>>, Rest> | Extract<T[First], undefined | null>
    : unknown;

type FigureValue<T, F> = F extends { sum: infer P }
  ? NonNullable<ValueAt<T, P>>
  : F extends { average: infer P }
    ? (NonNullable<ValueAt<T, P>> extends bigint ? number : NonNullable<ValueAt<T, P>>) | undefined
    : F extends { min: infer P } | { max: infer P }
      ? NonNullable<ValueAt<T, P>> | undefined
      : number;

type GroupValue<T, G> = G extends `${infer P}:${TimeUnit}`
  ? string | Extract<ValueAt<T, P>, undefined | null>
  : ValueAt<T, G>;

/** One group: the values that it is grouped by, in order, and its figures by their names. */
export type Group<
  T = object,
  By extends readonly string[] = readonly string[],
  Values = Record<string, unknown>,
> = {
  by: { -readonly [Index in keyof By]: GroupValue<T, By[Index]> };
} & { -readonly [Name in keyof Values]: FigureValue<T, Values[Name]> };
