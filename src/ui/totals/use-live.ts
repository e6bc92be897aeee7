import { useEffect, useMemo, useState } from 'react';
import { useStore } from 'zustand';
import { keepLoading } from '../../app/groups/keep-loading.ts';
import { queryOf } from '../../app/lists/list-criteria.ts';
import type { ListPageModel } from '../../app/lists/list-page-model.ts';
import { typingPause } from '../../app/work/typed-search.ts';
import { useScreen } from '../contexts.ts';

/** The query of a list. It follows a search once the user pauses, and without `isSorted` it ignores the sort. */
export function useListQuery(page: ListPageModel, isSorted = true): ListPageModel['records']['query'] {
  const typed = useStore(page.state, ({ view }) => view.search);
  const filters = useStore(page.state, ({ view }) => view.filters);
  const sort = useStore(page.state, ({ view }) => (isSorted ? view.sort : undefined));
  const [search, setSearch] = useState(typed);
  const [pause] = useState(typingPause);
  useEffect(() => {
    if (typed === search) return undefined;
    let isLatest = true;
    void pause().then(() => isLatest && setSearch(typed));
    return () => {
      isLatest = false;
    };
  }, [typed, search, pause]);
  return useMemo(
    () => queryOf({ search, filters, sort: sort ?? [] }, page.defaultSort),
    [page, search, filters, sort],
  );
}

/** `report` shows a part of the first answer ahead of the whole. */
export type LiveLoad<T> = (signal: AbortSignal, report: (part: T) => void) => Promise<T>;

export interface Live<T> {
  /** The answer to the present `load`, which stands while a change of the records is followed. */
  value?: T;
  error?: string;
  retry: () => void;
  /** Resolves once `value` is of what is stored by now. */
  refresh: () => Promise<void>;
}

/** Calls `load` whenever it or the records change, from the time that `isReady` is first true for it. */
export function useLive<T>(load: LiveLoad<T>, isReady = true): Live<T> {
  const screen = useScreen();
  const [attempt, setAttempt] = useState(0);
  const [answer, setAnswer] = useState<{ load?: LiveLoad<T>; value?: T; error?: string }>({});
  const isDue = isReady || answer.load === load;
  useEffect(() => {
    if (!isDue) return undefined;
    let isFirst = true;
    return keepLoading(screen, async (signal) => {
      const show = (value: T): void => {
        if (!signal.aborted) setAnswer({ load, value });
      };
      try {
        show(await load(signal, (part) => isFirst && show(part)));
      } catch (error) {
        if (!signal.aborted) setAnswer({ load, error: screen.explain(error) });
      }
      isFirst = false;
    });
  }, [screen, load, isDue, attempt]);
  async function refresh(): Promise<void> {
    const value = await load(new AbortController().signal, () => {});
    setAnswer((last) => (last.load === load ? { load, value } : last));
  }
  return { ...(answer.load === load && answer), retry: () => setAttempt(attempt + 1), refresh };
}
