export const upperFirst = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export const lowerFirst = (text: string): string => text.charAt(0).toLowerCase() + text.slice(1);

const spelling = (upper: string, lower: string): { breaks: RegExp; acronym: RegExp } => ({
  breaks: new RegExp(
    `[\\s_-]+|(?<=[${lower}\\d])(?=[${upper}])|(?<=[${upper}])(?=[${upper}](?!s\\b)[${lower}])|(?<=[${lower}])(?=\\d)`,
    'u',
  ),
  acronym: new RegExp(`^[${upper}][${upper}\\d]+s?$`, 'u'),
});

/** Patterns over all of Unicode take milliseconds to compile, and few names need them. */
const ascii = spelling('A-Z', 'a-z');
let unicode: typeof ascii | undefined;

/** A name in words: `unitPrice` is "Unit price", `imageURL` is "Image URL", `IN_STOCK` is "In stock". */
export function inWords(name: string): string {
  const { breaks, acronym } = /[^ -~]/.test(name) ? (unicode ??= spelling('\\p{Lu}', '\\p{Ll}')) : ascii;
  const shouting = name.includes('_') && name === name.toUpperCase();
  const words = (shouting ? name.toLowerCase() : name).split(breaks).filter(Boolean);
  return upperFirst(words.map((word) => (acronym.test(word) ? word : word.toLowerCase())).join(' ')) || name;
}

/** The English plural of a label. */
export function plural(label: string): string {
  if (/person$/i.test(label)) return `${label.slice(0, -4)}ople`;
  if (/[^aeiou]y$/.test(label)) return `${label.slice(0, -1)}ies`;
  if (/(ss|us|x|z|ch|sh)$/.test(label)) return `${label}es`;
  return label.endsWith('s') ? label : `${label}s`;
}

function editDistance(a: string, b: string): number {
  let above = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let row = 0; row < a.length; row++) {
    const current = [row + 1];
    for (let column = 0; column < b.length; column++) {
      const replace = above[column]! + (a[row] === b[column] ? 0 : 1);
      current.push(Math.min(replace, above[column + 1]! + 1, current[column]! + 1));
    }
    above = current;
  }
  return above[b.length]!;
}

/** The candidate that a mistyped name most likely means. */
export function closest(name: string, candidates: Iterable<string>): string | undefined {
  let best: string | undefined;
  let bestDistance = Math.max(2, Math.floor(name.length / 3)) + 1;
  for (const candidate of candidates) {
    const distance = editDistance(name.toLowerCase(), candidate.toLowerCase());
    if (distance < bestDistance) [best, bestDistance] = [candidate, distance];
  }
  return best;
}

/** " Did you mean `x`?", or nothing where no candidate is close. */
export function didYouMean(name: string, candidates: Iterable<string>): string {
  const match = closest(name, candidates);
  return match ? ` Did you mean \`${match}\`?` : '';
}
