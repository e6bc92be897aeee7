/** Searching for what a user types into a list, a combo box or the palette. */
import type { Query } from '../../data/query.ts';
import { wordsOf } from '../../data/search-words.ts';
import type { StoreQuery } from '../../data/store.ts';
import { fold } from '../../model/text/fold.ts';

/** A text with more words than a query takes was pasted, and is looked for as it is. */
export function searchFor(text: string): Pick<Query, 'search' | 'words'> {
  try {
    wordsOf(text);
    return { words: text };
  } catch {
    return { search: text };
  }
}

/** Whether such a search would find a label. */
export function isFoundIn(label: string, text: string): boolean {
  const plain = (each: string): string => fold(each).replaceAll('’', "'");
  return (searchFor(text).search ? [text] : wordsOf(text)).every((word) =>
    plain(label).includes(plain(word)),
  );
}

/** A query that searches only the label, and the fields named. */
export function inLabel(query: StoreQuery, fields: readonly string[] = []): StoreQuery {
  const isKept = (path: readonly string[]): boolean => path.length === 0 || fields.includes(path.join('.'));
  return {
    ...query,
    search: query.search && { ...query.search, paths: query.search.paths.filter(isKept) },
    anyOf: query.anyOf?.map((conditions) => conditions.filter(({ path }) => isKept(path))),
  };
}

/** In milliseconds. */
const pause = 250;

/** Returns a function to await at each keystroke. The first goes on at once, and those close behind it after a pause. */
export function typingPause(): () => Promise<void> {
  let last = -Infinity;
  return async () => {
    const isClose = performance.now() - last < pause;
    last = performance.now();
    if (isClose) await new Promise((resolve) => setTimeout(resolve, pause));
  };
}
