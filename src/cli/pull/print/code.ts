/** Pieces of TypeScript. Whatever comes from a database passes through here, and stays text. */

export const lineWidth = 110;

/** Control characters, line ends, and the marks that turn the direction of text. */
const unprintable = /[\p{Cc}\p{Cs}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

export const printable = (text: string): string =>
  text.replace(unprintable, (sign) =>
    sign === '\n' ? '\\n' : `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

export function quoted(text: string): string {
  const quote = text.includes("'") && !text.includes('"') ? '"' : "'";
  return `${quote}${printable(text.replaceAll('\\', '\\\\').replaceAll(quote, `\\${quote}`))}${quote}`;
}

export const listOf = (texts: readonly string[]): string => `[${texts.map(quoted).join(', ')}]`;

export const oneOrList = (texts: readonly string[]): string =>
  texts.length === 1 ? quoted(texts[0]!) : listOf(texts);

/** `name: code` for each option that has a value. */
export const entriesOf = (options: Record<string, string | false | undefined>): string[] =>
  Object.entries(options).flatMap(([name, code]) => (code ? [`${name}: ${code}`] : []));

export const objectOf = (entries: readonly string[]): string => `{ ${entries.join(', ')} }`;

export const indented = (lines: readonly string[]): string[] => lines.map((line) => line && `  ${line}`);

/** On one line where that fits, and else with an item on each. */
export function enclosed(open: string, items: readonly string[], close: string, indent = 0): string[] {
  const gap = open.endsWith('{') ? ' ' : '';
  const line = `${open}${gap}${items.join(', ')}${gap}${close}`;
  return line.length + indent <= lineWidth
    ? [line]
    : [open, ...indented(items.map((item) => `${item},`)), close];
}

function wrapped(text: string): string[] {
  const lines: string[] = [];
  for (const word of text.trim().split(/\s+/).map(printable)) {
    if (lines.length > 0 && lines.at(-1)!.length + word.length < lineWidth - 10)
      lines.push(`${lines.pop()} ${word}`);
    else lines.push(word);
  }
  return lines;
}

/** An `@` could start an instruction to the compiler. */
const inert = (text: string): string => text.replaceAll('*/', '*\\/').replace(/(?<!\w)@/g, '\\@');

export const lineComment = (text: string): string[] => wrapped(inert(text)).map((line) => `// ${line}`);

export function docComment(text: string): string[] {
  const lines = wrapped(inert(text));
  return lines.length === 1 ? [`/** ${lines[0]} */`] : ['/**', ...lines.map((line) => ` * ${line}`), ' */'];
}

/** Whether a doc comment gives this very text back. */
export const fitsDocComment = (text: string): boolean => inert(text) === text && printable(text) === text;

/** What the code of one file has used, and must import. */
export class Imports {
  readonly decorators = new Set<string>();
  readonly others = new Set<'z' | 'Decimal' | 'digits'>();

  decorator(name: string, ...args: string[]): string {
    this.decorators.add(name);
    return `@${name}(${args.join(', ')})`;
  }
}
