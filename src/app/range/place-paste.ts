import { Refusal } from '../../model/text/language.ts';
import type { ListPageModel } from '../lists/list-page-model.ts';
import { type CellRange, rangeLimits } from './read-range.ts';
import { readTabSeparated } from './tab-separated.ts';

export interface PlacedPaste {
  range: CellRange;
  texts: string[][];
}

/** Where pasted text goes: from the selection's first cell on or, for one value, all over it. */
export function placePaste(page: ListPageModel, selected: CellRange, text: string): PlacedPaste {
  if (page.entity.shape.entity!.isKeyless)
    throw new Refusal('This list is read-only: it has no key by which a row could be changed.');
  if (text.length > rangeLimits.characters)
    throw new Refusal('Nothing was pasted: the text has more than {limit} characters.', {
      limit: rangeLimits.characters,
    });
  const given = readTabSeparated(text);
  const width = given[0]!.length;
  const ragged = given.findIndex((cells) => cells.length !== width);
  if (ragged >= 0)
    throw new Refusal('Nothing was pasted: the rows differ in length at row {row}, column {column}.', {
      row: ragged + 1,
      column: Math.min(width, given[ragged]!.length) + 1,
    });
  const fills = given.length === 1 && width === 1;
  const range = fills ? selected : { ...selected, rows: given.length, columns: width };
  if (range.rows > rangeLimits.rows)
    throw new Refusal('Nothing was pasted: row {row}, column 1 is past the limit of {limit} rows.', {
      row: rangeLimits.rows + 1,
      limit: rangeLimits.rows,
    });
  const room = page.state.getState().columns.length - range.left;
  if (range.columns > room) throw pastTheEdge(1, room + 1);
  const filling = Array.from({ length: range.columns }, () => given[0]![0]!);
  return { range, texts: fills ? Array.from({ length: range.rows }, () => filling) : given };
}

export const pastTheEdge = (row: number, column: number): Refusal =>
  new Refusal('Nothing was pasted: row {row}, column {column} falls outside the list.', { row, column });
