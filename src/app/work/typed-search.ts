/** Searching for what a user types into a list, a combo box or the palette. */
import type { Query } from '../../data/query.ts';
import { wordsOf } from '../../data/search-words.ts';

/** A text with more words than a query takes was pasted, and is looked for as it is. */
export function searchFor(text: string): Pick<Query, 'search' | 'words'> {
  try {
    wordsOf(text);
    return { words: text };
  } catch {
    return { search: text };
  }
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
