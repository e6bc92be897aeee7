import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import Papa from 'papaparse';

/** The Chinook sample database as CSV files. It is no part of this repository. */
export const chinookFolder = path.join(import.meta.dirname, '../../shared/data/chinook');

export const lacksChinook = !existsSync(chinookFolder);

export function readChinook() {
  const files = readdirSync(chinookFolder).filter((file) => file.endsWith('.csv'));
  const options = { header: true, skipEmptyLines: true, transform: (cell) => cell || undefined };
  return Object.fromEntries(
    files.map((file) => [
      path.basename(file, '.csv'),
      Papa.parse(readFileSync(path.join(chinookFolder, file), 'utf8'), options).data,
    ]),
  );
}
