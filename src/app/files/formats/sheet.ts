import type { Stored } from '../../../data/store.ts';
import { Refusal } from '../../../model/text/language.ts';

export const fileLimits = { bytes: 50_000_000, unpackedBytes: 200_000_000, rows: 250_000, columns: 500 };

/** Text as it stands in a file, or a value that XLSX or JSON has typed. Undefined where a row has no such cell. */
export type Cell = Stored | undefined;

export interface SheetRow {
  /** As a spreadsheet would number it. */
  number: number;
  cells: readonly Cell[];
}

/** A file as a table. */
export interface Sheet {
  format: 'csv' | 'xlsx' | 'json';
  header: readonly string[];
  rows: readonly SheetRow[];
}

export const isBlank = (cell: Cell): boolean =>
  cell === null || cell === undefined || (typeof cell === 'string' && cell.trim() === '');

export function checkSize(rows: number, columns = 0): void {
  if (rows > fileLimits.rows + titleRows)
    throw new Refusal('A file may have at most {limit} rows. Split it.', { limit: fileLimits.rows });
  if (columns > fileLimits.columns)
    throw new Refusal('A file may have at most {limit} columns.', { limit: fileLimits.columns });
}

/** How far down the header is looked for. */
export const titleRows = 30;

/** How much a row looks like the header: by the names in it that are known, and then by how full it is. */
export function headerScore(cells: readonly Cell[], isKnown: (name: string) => boolean): number {
  const filled = cells.filter((cell) => !isBlank(cell));
  return (
    new Set(filled.filter((cell) => typeof cell === 'string' && isKnown(cell))).size * 1000 + filled.length
  );
}

/** Finds the header, and leaves out what stands above it and every empty row. */
export function sheetOf(
  format: Sheet['format'],
  all: readonly SheetRow[],
  isKnown: (name: string) => boolean,
): Sheet {
  const rows = all.filter(({ cells }) => !cells.every(isBlank));
  const scores = rows.slice(0, titleRows).map(({ cells }) => headerScore(cells, isKnown));
  const best = Math.max(...scores);
  // Where no name is known, a title is told by having a single cell.
  const index =
    best >= 1000
      ? scores.findIndex(
          (score) =>
            Math.floor(score / 1000) === Math.floor(best / 1000) && (score % 1000 > 1 || score === best),
        )
      : scores.findIndex((score) => score > 1 || score === best);
  if (index < 0) throw new Refusal('The file is empty.');
  checkSize(rows.length - index - 1 + titleRows, rows[index]!.cells.length);
  return {
    format,
    header: rows[index]!.cells.map((cell) => String((cell as string | null) ?? '').trim()),
    rows: rows.slice(index + 1),
  };
}
