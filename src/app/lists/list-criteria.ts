import type { FilterTests, FilterValue, Query } from '../../data/query.ts';
import type { ArrangementKind } from '../../model/elements/arrangements.ts';
import type { RelativeDays } from '../../model/values/relative-days.ts';
import { searchFor } from '../work/typed-search.ts';
import type { ListColumn } from './list-columns.ts';

/** Values are in their stored form: a reference is its key. The bound of a date and time may be a bare day. */
export interface ListTests extends FilterTests {
  not?: readonly FilterValue[];
  during?: RelativeDays;
}

/** The tests on one column. */
export interface Filter {
  column: ListColumn;
  tests: ListTests;
  /** As an address has it. */
  params: [string, string][];
  /** As a query has it, on this day and in the user's time zone. */
  today(): FilterTests;
}

/** A layout beside the plain table. In an address: `?board=stage`. */
export interface Arrangement {
  kind: ArrangementKind;
  column: ListColumn;
}

/** What the user has asked of a list. It rides in the query part of the address: `?q=tea&sort=-price,name&price.gte=5`. */
export interface ListCriteria {
  search: string;
  /** Paths, with a minus in front for descending order. */
  sort: readonly string[];
  filters: readonly Filter[];
  arrangement?: Arrangement;
}

/** What an address asks for, and the list cannot do. */
export interface Ignored {
  kind: 'sort' | 'filter' | ArrangementKind;
  text: string;
}

/** Criteria under a name, as an address has them. */
export interface NamedView {
  name: string;
  params: string;
}

/** What a list opens with. */
export interface ListStart {
  criteria: ListCriteria;
  ignored: readonly Ignored[];
  declared: readonly NamedView[];
}

export const paramsOf = ({ search, sort, filters, arrangement }: ListCriteria): URLSearchParams =>
  new URLSearchParams([
    ...[
      ['q', search],
      ['sort', sort.join(',')],
    ].filter(([, value]) => value),
    ...filters.flatMap(({ params }) => params),
    ...(arrangement ? [[arrangement.kind, arrangement.column.path]] : []),
  ]);

export const queryOf = ({ search, sort, filters }: ListCriteria, defaultSort: readonly string[]): Query => ({
  ...searchFor(search),
  sort: sort.length > 0 ? sort : defaultSort,
  filter: Object.fromEntries(filters.map((filter) => [filter.column.path, filter.today()])),
});
