/** SQLite keeps checks and the expressions of indexes only in the text of the statement that made them. */

interface Token {
  kind: 'text' | 'name' | 'word' | 'sign';
  /** Without quotes. */
  value: string;
  at: number;
}

export interface Check {
  /** As SQLite's error calls it: by its name, or else by its expression. */
  name: string;
  columns: string[];
  /** Of `x IN ('a', 'b')`. */
  labels?: string[];
}

const token =
  /--.*|\/\*[^]*?(?:\*\/|$)|'(?:[^']|'')*'|"(?:[^"]|"")*"|`(?:[^`]|``)*`|\[[^\]]*\]|[\w$\u0080-\uffff]+|\S/g;

/** SQLite ignores the case of ASCII letters alone. */
export const folded = (name: string): string => name.replace(/[A-Z]/g, (letter) => letter.toLowerCase());

function tokensOf(statement: string): Token[] {
  return [...statement.matchAll(token)].flatMap(({ 0: text, index: at }): Token[] => {
    const first = text[0]!;
    if (/^(--|\/\*)/.test(text)) return [];
    if (first === '[') return [{ kind: 'name', value: text.slice(1, -1), at }];
    if (!'\'"`'.includes(first))
      return [{ kind: /^[\w$\u0080-\uffff]/.test(text) ? 'word' : 'sign', value: text, at }];
    return [
      {
        kind: first === "'" ? 'text' : 'name',
        value: text.slice(1, -1).replaceAll(first + first, first),
        at,
      },
    ];
  });
}

const is = (each: Token | undefined, value: string): boolean =>
  (each?.kind === 'word' || each?.kind === 'sign') && folded(each.value) === value;

/** Where the parenthesis closes that opens at `start`. */
function endOf(tokens: readonly Token[], start: number): number {
  let depth = 0;
  for (let at = start; at < tokens.length; at++) {
    if (is(tokens[at], '(')) depth++;
    if (is(tokens[at], ')') && --depth === 0) return at;
  }
  return tokens.length - 1;
}

const columnsIn = (tokens: readonly Token[], columns: readonly string[]): string[] =>
  columns.filter((name) =>
    tokens.some(
      ({ kind, value }, at) => kind !== 'text' && folded(value) === folded(name) && !is(tokens[at + 1], '('),
    ),
  );

function labelsIn(tokens: readonly Token[], column: string): string[] | undefined {
  const outline = tokens
    .map(({ kind, value }) =>
      kind === 'text' ? '?' : folded(value) === folded(column) ? '#' : folded(value),
    )
    .filter((part) => part !== '(' && part !== ')')
    .join(' ');
  if (!/^(# is null or )?# in \?( , \?)*( or # is null)?$/.test(outline)) return undefined;
  return [...new Set(tokens.filter(({ kind }) => kind === 'text').map(({ value }) => value))];
}

export function checksIn(createTable: string, allColumns: readonly string[]): Check[] {
  const tokens = tokensOf(createTable);
  return tokens.flatMap((each, at) => {
    if (!is(each, 'check') || !is(tokens[at + 1], '(')) return [];
    const end = endOf(tokens, at + 1);
    const inner = tokens.slice(at + 2, end);
    const columns = columnsIn(inner, allColumns);
    const expression = createTable.slice(tokens[at + 1]!.at + 1, tokens[end]!.at).trim();
    return {
      name: is(tokens[at - 2], 'constraint') ? tokens[at - 1]!.value : expression,
      columns,
      labels: columns.length === 1 ? labelsIn(inner, columns[0]!) : undefined,
    };
  });
}

export function indexedIn(createIndex: string, allColumns: readonly string[]): string[] {
  const tokens = tokensOf(createIndex);
  const start = tokens.findIndex((each) => is(each, '('));
  return columnsIn(tokens.slice(start, endOf(tokens, start)), allColumns);
}
