import { useMemo, useState } from 'react';
import { typingPause } from '../app/work/typed-search.ts';
import { type Loaded, useLoaded } from './use-loaded.ts';

/** Searches for a text as it is typed, but not for each letter. */
export function useSearch<T>(
  text: string,
  search: ((text: string, signal: AbortSignal) => Promise<T>) | undefined,
): Loaded<T> {
  const [pause] = useState(typingPause);
  return useLoaded(
    useMemo(
      () =>
        search &&
        (async (signal: AbortSignal) => {
          if (text) await pause();
          signal.throwIfAborted();
          return search(text, signal);
        }),
      [text, search, pause],
    ),
  );
}
