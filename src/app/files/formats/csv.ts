import Papa from 'papaparse';
import { pause } from '../../../data/slices.ts';
import { Refusal } from '../../../model/text/language.ts';
import { checkSize, headerScore, type SheetRow, titleRows } from './sheet.ts';

/** Text that a spreadsheet would run, also behind apostrophes that are its own. */
const formula = /^([\s']*[=+\-@＝＋－＠]|[ ']*[\t\r]\s*\S)/;

/** An apostrophe in front keeps a spreadsheet from running a text. Import takes it off again. */
export const guarded = (text: string): string => (formula.test(text) ? `'${text}` : text);

export const unguarded = (cell: string): string =>
  cell.startsWith("'") && formula.test(cell.slice(1)) ? cell.slice(1) : cell;

const quoted = (cell: string): string => `"${cell.replaceAll('"', '""')}"`;

const quotedIfNeeded = (cell: string): string => (/[",\r\n\ufeff]|^ | $/.test(cell) ? quoted(cell) : cell);

/** A single column is quoted, since an empty cell would else be an empty line. */
export const writeCsv = (rows: readonly (readonly string[])[]): string =>
  rows.map((cells) => `${cells.map(cells.length === 1 ? quoted : quotedIfNeeded).join(',')}\r\n`).join('');

/** Splitting at the line feed serves CRLF and mixed line ends too, since cells are trimmed. */
const newlineOf = (text: string): '\n' | '\r' =>
  /^[^\n]*\r(?!\r*\n)/.test(
    text
      .slice(0, 100_000)
      .replace(/"[^"]*"/g, '')
      .slice(0, -1),
  )
    ? '\r'
    : '\n';

function delimiterOf(text: string, newline: '\n' | '\r', isKnown: (name: string) => boolean): string {
  const scores = [',', ';', '\t', '|'].map((delimiter) => {
    const { data } = Papa.parse<string[]>(text.slice(0, 100_000), { delimiter, newline, preview: titleRows });
    // A header is as wide as the rows below it.
    const each = data.map(
      (cells, index) =>
        headerScore(cells, isKnown) +
        Number(cells.length > 1 && data[index + 1]?.length === cells.length) * 500,
    );
    return { delimiter, score: Math.max(...each) };
  });
  return scores.reduce((best, each) => (each.score > best.score ? each : best)).delimiter;
}

/** The parser sees a quote only at the very start of a cell. */
function withoutPadding(text: string, delimiter: string): string {
  const edge = `[${delimiter.replace(/[\\\]^-]/, '\\$&')}\\r\\n]`;
  const blank = delimiter === '\t' ? '[ \\u00a0]' : '[ \\t\\u00a0]';
  if (!new RegExp(`(^|${edge})${blank}+"`).test(text)) return text;
  return text.replace(
    new RegExp(`(?<=^|${edge})${blank}*("[^"]*(?:""[^"]*)*")(?=${blank}*(?:${edge}|$))`, 'g'),
    '$1',
  );
}

export function readCsv(whole: string, isKnown: (name: string) => boolean): Promise<SheetRow[]> {
  const [sepLine = '', stated] = /^"?sep=(.)"?[^\r\n]*(?:\r\n|\r|\n)/i.exec(whole) ?? [];
  const text = whole.slice(sepLine.length);
  const newline = newlineOf(text);
  const delimiter = stated ?? delimiterOf(text, newline, isKnown);
  const rows: SheetRow[] = [];
  let number = 0;
  return new Promise((resolve, reject) => {
    function take({ data, errors }: Papa.ParseResult<string[]>): void {
      // A chunk's last line is parsed again with the next, so an error in it does not count yet.
      const broken = errors.find(({ type, row = 0 }) => type === 'Quotes' && row < data.length);
      if (broken)
        throw new Refusal('Row {row} has a quotation mark that is not closed where its cell ends.', {
          row: String(number + (broken.row ?? 0) + 1),
        });
      for (const cells of data) {
        number++;
        if (cells.length > 1 || cells[0]!.trim())
          rows.push({ number, cells: cells.map((cell) => unguarded(cell.trim())) });
      }
      checkSize(rows.length);
    }
    Papa.parse<string[]>(withoutPadding(text, delimiter) + newline, {
      delimiter,
      newline,
      chunkSize: 200_000,
      chunk(results: Papa.ParseResult<string[]>, parser: Papa.Parser) {
        parser.pause();
        pause()
          .then(() => take(results))
          .then(() => parser.resume(), reject);
      },
      complete: () => resolve(rows),
    } as Papa.ParseConfig<string[]>);
  });
}
