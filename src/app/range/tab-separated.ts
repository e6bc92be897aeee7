/** The text that spreadsheets put on the clipboard and take from it. */

const quotedIfNeeded = (cell: string): string =>
  /["\t\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;

export const writeTabSeparated = (rows: readonly (readonly string[])[]): string =>
  rows.map((cells) => `${cells.map(quotedIfNeeded).join('\t')}\r\n`).join('');

/** Some spreadsheets do not quote a cell that merely has quotation marks, so those that enclose no whole cell are text. */
export function readTabSeparated(text: string): string[][] {
  const cell = /(?:"([^"]*(?:""[^"]*)*)"|([^\t\r\n]*))(\t|\r\n|\r|\n|$)/y;
  const rows: string[][] = [];
  let cells: string[] = [];
  do {
    const [, quoted, plain, end] = cell.exec(text)!;
    cells.push(plain ?? quoted!.replaceAll('""', '"'));
    if (end !== '\t') {
      rows.push(cells);
      cells = [];
    }
  } while (cell.lastIndex < text.length || cells.length > 0);
  return rows;
}
