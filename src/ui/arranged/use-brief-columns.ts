import { useMemo } from 'react';
import { useStore } from 'zustand';
import { briefColumns, tellingColumns } from '../../app/arranged/by-value.ts';
import type { ListColumn } from '../../app/lists/list-columns.ts';
import type { ListPageModel } from '../../app/lists/list-page-model.ts';

export function useBriefColumns(page: ListPageModel, by: ListColumn): readonly ListColumn[] {
  const columns = useStore(page.state, (state) => state.columns);
  const hasRows = useStore(page.records.state, ({ pages }) => Boolean(pages.get(0)?.length));
  return useMemo(
    () => tellingColumns(briefColumns(page, by), page.records.state.getState().pages.get(0) ?? []),
    // oxlint-disable-next-line react/exhaustive-deps -- the choice must not change with each search
    [page, by, columns, hasRows],
  );
}
