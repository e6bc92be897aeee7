import { wordsOf } from '../../data/search-words.ts';
import type { StoreQuery } from '../../data/store-query.ts';
import { fold } from '../../model/text/fold.ts';
import { searchFor } from '../work/typed-search.ts';

/** Whether a search for a typed text would find a label. */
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
