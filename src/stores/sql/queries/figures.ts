/** Counts, sums, averages, and the least and greatest of values. */
import { sql } from 'kysely';
import type { StoreRollup } from '../../../data/store-query.ts';
import type { SlotType } from '../layout.ts';
import type { Joins } from './joins.ts';
import { type Cell, endOf, isFilled } from './places.ts';
import type { Fragment } from './query-table.ts';
import type { Source } from './scope.ts';

export interface Figure {
  /** Its call of an aggregate function, which may give null for no values. */
  value: Fragment;
  type: SlotType;
  isNested?: boolean;
  /** Whether it is a decimal's sort key, in place of the decimal. */
  isSortKey?: boolean;
  /** Whether it is 0 where there are no values. */
  startsAtZero?: boolean;
}

/** Turns each row's value into a column of a query, where a figure is not taken in the query that has the joins. */
export type Carry = (value: Fragment) => Fragment;

const sumOf = (values: Fragment): Fragment => sql`sum(${values})`;

/** The figures over the rows of a query. */
export class Figures {
  readonly #joins: Joins;
  readonly #source: Source;
  readonly #carry: Carry;
  readonly #isPostgres: boolean;

  constructor(joins: Joins, source: Source, carry: Carry = (value) => value) {
    this.#joins = joins;
    this.#source = source;
    this.#carry = carry;
    this.#isPostgres = joins.scope.isPostgres;
  }

  of({ kind, path }: Pick<StoreRollup, 'kind' | 'path'>): Figure {
    if (kind === 'count') return this.#count(path);
    const { column, cells } = endOf(this.#joins.scope, this.#source, path ?? []);
    const isExtreme = kind === 'min' || kind === 'max';
    const types = ['number', 'bigint', 'decimal', ...(isExtreme ? ['instant', 'day'] : [])];
    if (!path || !types.includes(column.type))
      throw new Error(`\`${path?.join('.') ?? ''}\` of ${this.#source.table.layout.name} has no ${kind}.`);
    if (isExtreme) return this.#extreme(kind, path, cells[0]!);
    const isExact = column.type === 'decimal' || (column.type === 'bigint' && kind === 'sum');
    const sum = isExact ? this.#exactSum(path) : this.#roundedSum(path);
    return kind === 'sum' ? sum : this.#average(sum, this.#count(path).value);
  }

  #over(path: readonly string[], combine: Carry, read: (cell: Cell) => Fragment): Fragment {
    const value = this.#joins.valueAt(this.#source, path, {
      atPlace: ({ cells }) => read(cells[0]!),
      combine,
    });
    return combine(this.#carry(value));
  }

  #count(path: readonly string[] | undefined): Figure {
    if (!path) return { value: sql`count(*)`, type: 'integer', startsAtZero: true };
    const each = this.#joins.valueAt(this.#source, path, {
      atPlace: (place) => sql`case when ${isFilled(place)} then 1 else 0 end`,
      combine: sumOf,
    });
    return { value: sql`cast(${sumOf(this.#carry(each))} as bigint)`, type: 'integer', startsAtZero: true };
  }

  #roundedSum(path: readonly string[]): Figure {
    const value = this.#over(path, sumOf, (cell) =>
      cell.type === 'number' ? cell.value : sql`cast(${cell.value} as double precision)`,
    );
    return { value, type: 'number', startsAtZero: true };
  }

  /** A sum of bigints may outgrow their column, so it is a decimal too. */
  #exactSum(path: readonly string[]): Figure {
    const value = this.#isPostgres
      ? this.#over(path, sumOf, (cell) => sql`cast(${cell.value} as numeric)`)
      : this.#over(
          path,
          (values) => sql`bp_sum(${values})`,
          (cell) => sql`cast(${cell.value} as text)`,
        );
    return { value, type: 'decimal', startsAtZero: true };
  }

  #extreme(kind: 'min' | 'max', path: readonly string[], { type, isNested }: Cell): Figure {
    const isSortKey = type === 'decimal' && !this.#isPostgres;
    const value = this.#over(
      path,
      (values) => sql`${sql.raw(kind === 'min' ? 'min' : 'max')}(${values})`,
      (cell) => {
        if (type !== 'decimal') return cell.value;
        return isSortKey ? cell.sortKey! : sql`cast(${cell.value} as numeric)`;
      },
    );
    return { value, type, isNested, isSortKey };
  }

  #average({ value: sum, type }: Figure, count: Fragment): Figure {
    if (type === 'number') return { type, value: sql`${sum} / nullif(${count}, 0)` };
    if (!this.#isPostgres) return { type, value: sql`bp_average(${sum}, ${count})` };
    // As `decimalAverage`. A quotient has at least the places of its dividend.
    const places = sql`min_scale(${sum})`;
    return { type, value: sql`round(round(${sum}, ${places} + 40) / nullif(${count}, 0), ${places} + 16)` };
  }
}

/** A figure as a value to compare and sort by. `value` is where the query that has taken it gives it. */
export function figureCell(figure: Figure, value: Fragment, isPostgres: boolean): Cell {
  const { type, isNested, isSortKey, startsAtZero } = figure;
  const filled = startsAtZero ? sql`coalesce(${value}, ${sql.lit(type === 'decimal' ? '0' : 0)})` : value;
  if (type !== 'decimal' || isPostgres) return { type, isNested, value: filled };
  return { type, value: filled, sortKey: isSortKey ? filled : sql`bp_decimal_key(${filled})` };
}
