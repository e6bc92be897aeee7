import { toJson } from '../../../data/records/json.ts';
import { inSlices, pacer } from '../../../data/slices.ts';
import type { Stored } from '../../../data/store.ts';
import { type Language, messageOf, Refusal, say } from '../../../model/text/language.ts';
import type { ImportRow, RowError } from '../../work/import-plan.ts';
import { readSheet } from '../formats/read-sheet.ts';
import { isBlank, type Sheet } from '../formats/sheet.ts';
import { type FileField, matchColumns, type Target } from '../target.ts';
import { valueFrom } from './cell-values.ts';
import { type Ambiguity, spellingsOf, type Stated } from './spellings.ts';

export type Mapping = readonly (FileField | undefined)[];

export function openFile(file: Blob, target: Target): Promise<Sheet> {
  const fieldNamed = (name: string): FileField | undefined =>
    name.length < 200 ? matchColumns([name], target)[0] : undefined;
  const leaves = new Map<string, boolean>();
  const isLeaf = (name: string): boolean =>
    leaves.get(name) ?? leaves.set(name, fieldNamed(name) !== undefined).get(name)!;
  return readSheet(file, { isKnown: (name) => fieldNamed(name) !== undefined, isLeaf });
}

export const isRead = (field: FileField | undefined): field is FileField =>
  field !== undefined && !field.isComputed;

/** Reads each cell by the type of its field. Where a column is ambiguous, nothing is read. */
export async function readRows(
  sheet: Sheet,
  mapping: Mapping,
  stated: Stated,
  language: Language,
): Promise<{ rows: ImportRow[]; errors: RowError[]; ambiguities: Ambiguity[] }> {
  const columns = [...mapping.entries()].filter((entry): entry is [number, FileField] => isRead(entry[1]));
  if (columns.length === 0) throw new Refusal('No column of the file matches a field.');
  const twice = columns.find(([column, field]) => mapping.indexOf(field) < column);
  if (twice) throw new Refusal('Two columns are matched to {name}.', { name: twice[1].title });
  const { spellings, ambiguities } = await inSlices(
    spellingsOf(
      sheet,
      mapping.map((field) => (isRead(field) ? field.bean : undefined)),
      stated,
    ),
  );
  const [rows, errors, pace] = [[] as ImportRow[], [] as RowError[], pacer()];
  for (const { number, cells } of ambiguities.length > 0 ? [] : sheet.rows) {
    const values: Record<string, Stored> = {};
    const before = errors.length;
    if (cells.length > sheet.header.length && !cells.slice(sheet.header.length).every(isBlank))
      errors.push({ row: number, cause: say(language, 'This row has more cells than the header') });
    for (const [column, { path, bean }] of errors.length > before ? [] : columns) {
      const cell = cells[column];
      try {
        if (cell !== undefined)
          values[path] = bean ? valueFrom(cell, bean, spellings[column]!) : isBlank(cell) ? null : cell;
      } catch (error) {
        errors.push({
          row: number,
          path,
          cause: `${messageOf(error, language)}: “${(typeof cell === 'object' ? JSON.stringify(toJson(cell)) : String(cell)).slice(0, 60)}”`,
        });
      }
    }
    if (errors.length === before) rows.push({ number, values });
    const paused = pace();
    if (paused) await paused;
  }
  return { rows, errors, ambiguities };
}
