/** What a navigation of many entries adds: folded groups, and a search. */
import { fold } from '../../model/text/fold.ts';
import { type Remembered, remembered } from '../runtime/remembered.ts';
import type { Runtime } from '../runtime/runtime.ts';

export interface NavigationEntry {
  /** Its step in the address. */
  name: string;
  title: string;
  /** The heading that it stands under. */
  group?: string;
}

/** The titles of the groups that are open, as the browser keeps them. */
export function openGroups(runtime: Runtime): Remembered<readonly string[]> {
  const kept = remembered<readonly string[]>(runtime, 'navigation');
  return { ...kept, read: () => [kept.read()].find(Array.isArray) };
}

/** An underscore counts as a space, so the name of a table finds its list. */
const plain = (text: string): string =>
  fold(text)
    .replace(/[\s_.]+/g, ' ')
    .trim();

/** The entries that hold all words of a text. Those whose title is the text come first, then those that start with it or hold it. */
export function findEntries(entries: readonly NavigationEntry[], text: string): NavigationEntry[] {
  const wanted = plain(text);
  const words = wanted.split(' ');
  const holdsAll = (within: string): boolean => words.every((word) => within.includes(word));
  return entries
    .flatMap((entry) => {
      const [name, title, group] = [plain(entry.name), plain(entry.title), plain(entry.group ?? '')];
      const rank = [
        title === wanted || name === words.join(''),
        title.startsWith(wanted),
        holdsAll(title),
        holdsAll(`${group} ${title} ${name}`),
      ].indexOf(true);
      return rank < 0 ? [] : [{ entry, rank }];
    })
    .toSorted((a, b) => a.rank - b.rank)
    .map(({ entry }) => entry);
}
