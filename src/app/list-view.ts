import type { Query } from '../data/query.ts';
import type { ListColumn } from './list-columns.ts';

/** What the user has asked of a list. It rides in the query part of the address. */
export interface ListView {
  search: string;
  /** Paths, with a minus in front for descending order. */
  sort: readonly string[];
}

/** Parts of an address that make no sense for this list are left out. */
export function viewOf(params: URLSearchParams, columns: readonly ListColumn[]): ListView {
  const isSortable = (written: string): boolean =>
    columns.some(({ path, sortable }) => sortable && path === written.replace(/^-/, ''));
  return { search: params.get('q') ?? '', sort: (params.get('sort') ?? '').split(',').filter(isSortable) };
}

export function paramsOf({ search, sort }: ListView): URLSearchParams {
  return new URLSearchParams(
    [
      ['q', search],
      ['sort', sort.join(',')],
    ].filter(([, value]) => value),
  );
}

export const queryOf = ({ search, sort }: ListView): Query => ({ search, sort });
