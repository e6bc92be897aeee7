import {
  type ColumnDef,
  functionalUpdate,
  rowSortingFeature,
  tableFeatures,
  useTable,
} from '@tanstack/react-table';
import { type ReactNode, useEffectEvent, useLayoutEffect, useMemo } from 'react';
import { useStore } from 'zustand';
import { findColumn } from '../../app/lists/list-columns.ts';
import type { ListPageModel } from '../../app/lists/list-page-model.ts';
import type { ListRow } from '../../app/lists/row-pager.ts';

const features = tableFeatures({ rowSortingFeature });

/** A click on a column's header. */
export interface SortClick {
  path: string;
  shiftKey: boolean;
}

interface SorterProps {
  page: ListPageModel;
  rows: ListRow[];
  click: SortClick;
  onDone: () => void;
}

/** Turns a click into the list's next sort, and draws nothing. A list shows without it, so it loads with the first click. */
export function Sorter({ page, rows, click, onDone }: SorterProps): ReactNode {
  const { columns } = useStore(page.state);
  const { sort } = page;
  const sorting = useMemo(
    () =>
      sort
        .map((path) => ({ id: path.replace(/^-/, ''), desc: path.startsWith('-') }))
        .filter(({ id }) => findColumn(page.available, id)),
    [page, sort],
  );
  const table = useTable({
    features,
    data: rows,
    columns: useMemo(
      () =>
        columns.map(({ path, sortable }): ColumnDef<typeof features, ListRow> => ({
          id: path,
          accessorFn: (row) => row.id,
          enableSorting: sortable,
        })),
      [columns],
    ),
    getRowId: (row) => row.id,
    manualSorting: true,
    enableMultiSort: !page.screen.runtime.store.basic,
    sortDescFirst: false,
    // The declared sort would take the place of a removed one, so that the click might seem to do nothing.
    enableSortingRemoval: page.defaultSort.length === 0,
    state: { sorting },
    onSortingChange: (update) =>
      page.change({ sort: functionalUpdate(update, sorting).map(({ id, desc }) => (desc ? `-${id}` : id)) }),
  });
  const apply = useEffectEvent(({ path, shiftKey }: SortClick) => {
    table.getColumn(path)!.toggleSorting(undefined, shiftKey);
    onDone();
  });
  useLayoutEffect(() => apply(click), [click]);
  return null;
}
