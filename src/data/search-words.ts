import { Refusal } from '../model/text/language.ts';
import { queryLimits } from './legs.ts';

/** The words of a text. What stands between quotes is one, and a quote that is still open runs to the end. */
export function wordsOf(text: string): string[] {
  const found = [...text.matchAll(/["“”„]([^"“”„]*)["“”„]?|[^\s"“”„]+/g)].map(([word, phrase]) =>
    (phrase ?? word).trim(),
  );
  const words = [...new Set(found.filter(Boolean))];
  if (words.length > queryLimits.words)
    throw new Refusal('Search for at most {limit} words, or put a phrase in quotes.', {
      limit: queryLimits.words,
    });
  return words;
}
