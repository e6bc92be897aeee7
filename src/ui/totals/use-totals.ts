import { useCallback, useState } from 'react';
import { useStore } from 'zustand';
import type { ListPageModel } from '../../app/lists/list-page-model.ts';
import { chosenTotals, type Total } from '../../app/totals/chosen-totals.ts';
import { askTotals, type TotalTexts } from '../../app/totals/totals.ts';
import { useListQuery, useLive } from './use-live.ts';

const isSame = (some: readonly Total[], others: readonly Total[]): boolean =>
  some.length === others.length &&
  some.every(({ column, kind }, index) => column === others[index]!.column && kind === others[index]!.kind);

/** A list's totals, and their texts by group once those have loaded. They are not asked for until `isReady`. */
export function useTotals(
  page: ListPageModel,
  isReady: boolean,
  by?: string,
): { totals: readonly Total[]; textsOf?: (group: string) => TotalTexts } {
  useStore(page.state, ({ layout }) => layout);
  useStore(page.state, ({ columns }) => columns);
  const chosen = chosenTotals(page);
  // A new width must not have them asked for again.
  const [totals, setTotals] = useState<readonly Total[]>(chosen);
  if (!isSame(totals, chosen)) setTotals(chosen);
  const query = useListQuery(page, false);
  const load = useCallback(
    () => askTotals(page.screen, { entity: page.entity, query, by }, totals),
    [page, query, by, totals],
  );
  return { totals, textsOf: useLive(load, isReady).value };
}
