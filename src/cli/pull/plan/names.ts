/** From the names of a database to those of TypeScript. */
import pluralize from 'pluralize';
import { upperFirst } from '../../../model/text/words.ts';

export type Words = readonly string[];

/** In small letters, and without what an identifier cannot hold. */
export const wordsOf = (name: string): string[] =>
  name
    .replaceAll("'", '')
    .split(/[^\p{L}\p{Nd}\p{Mn}\p{Mc}]+|(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}(?!s\b)\p{Ll})/u)
    .map((word) => word.toLowerCase().replace(/\P{ID_Continue}/gu, ''))
    .filter(Boolean);

/** `lead` goes before a name that would start with a digit, or be empty. */
const led = (words: Words, lead: string): Words =>
  /^\p{ID_Start}/u.test(words[0] ?? '') ? words : [lead, ...words];

export const pascalCase = (words: Words): string => led(words, 'table').map(upperFirst).join('');

export const camelCase = (words: Words): string =>
  led(words, 'column')
    .map((word, place) => (place === 0 ? word : upperFirst(word)))
    .join('');

export const startsWith = (words: Words, start: Words): boolean =>
  start.every((word, at) => words[at] === word);

/** What `pluralize` gets wrong among the words that name tables. */
const singulars = new Map(
  Object.entries({ caches: 'cache', cookies: 'cookie', leaves: 'leave', canvas: 'canvas', stats: 'stats' }),
);

/** Of words without a final s, few are plural: `data`, `media` and `specimen` stay. So do `sms` and `dns`. */
function singularOf(word: string): string {
  const isPlural =
    /^[a-z]*[aeiouy][a-z]*s$|(people|children|women|^men|criteria)$/.test(word) && word.length > 2;
  return singulars.get(word) ?? (isPlural ? pluralize.singular(word) : word);
}

const withLast = (words: Words, change: (word: string) => string): string[] =>
  words.map((word, at) => (at === words.length - 1 ? change(word) : word));

export const singular = (words: Words): string[] => withLast(words, singularOf);

export const plural = (words: Words): string[] =>
  withLast(words, (word) => (/^[a-z]+$/.test(word) ? pluralize.plural(word) : word));

/** Hands out each name once. Case does not tell two apart, as on some file systems. */
export class Names {
  readonly #taken: Set<string>;

  constructor(reserved: Iterable<string> = []) {
    this.#taken = new Set([...reserved].map((name) => name.toLowerCase()));
  }

  /** The first of some names that is free, or else the last with a number. */
  take(...wanted: string[]): string {
    const isFree = (name: string): boolean => !this.#taken.has(name.toLowerCase());
    let name = wanted.find(isFree);
    for (let count = 2; name === undefined; count++) name = [`${wanted.at(-1)}${count}`].find(isFree);
    this.#taken.add(name.toLowerCase());
    return name;
  }
}
