import type { ComponentType, ReactNode } from 'react';
import type { ListColumn } from '../../app/lists/list-columns.ts';
import type { Arrangement } from '../../app/lists/list-criteria.ts';
import type { ListPageModel } from '../../app/lists/list-page-model.ts';
import { Loading } from '../controls/Notice.tsx';
import { deferred } from '../deferred.tsx';

export interface ArrangedProps {
  page: ListPageModel;
  /** The field that the records are arranged by. It stays the same while the component lives. */
  column: ListColumn;
  /** The title of the list. */
  label: string;
}

/** Each loads on first use. */
const layouts: Record<Arrangement['kind'], ComponentType<ArrangedProps>> = {
  group: deferred(async () => (await import('../groups/GroupedList.tsx')).GroupedList, <Loading />),
  board: deferred(async () => (await import('./board/Board.tsx')).Board, <Loading />),
  calendar: deferred(async () => (await import('../calendar/Calendar.tsx')).Calendar, <Loading />),
  tree: deferred(async () => (await import('./tree/Tree.tsx')).Tree, <Loading />),
};

/** Stands in place of a list's table. */
export function ArrangedList({
  arrangement: { kind, column },
  ...rest
}: Omit<ArrangedProps, 'column'> & { arrangement: Arrangement }): ReactNode {
  const Layout = layouts[kind];
  return <Layout key={`${kind} ${column.path}`} column={column} {...rest} />;
}
