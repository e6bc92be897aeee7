/** A filter's value of the wrong type matches nothing, which would look like an answer. */
import { decimalText } from '../model/values/decimal-text.ts';
import type { Column, Stored } from './store.ts';

const instantText = /^\d{4}-\d\d-\d\dT\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d)$/;
const dayText = /^\d{4}-\d\d-\d\d$/;

const isNumeric = (value: Stored): boolean => typeof value === 'number' || typeof value === 'bigint';

const wanted: Partial<Record<Column['type'], { name: string; fits: (value: Stored) => boolean }>> = {
  string: { name: 'text', fits: (value) => typeof value === 'string' },
  number: { name: 'a number', fits: isNumeric },
  bigint: { name: 'a number', fits: isNumeric },
  boolean: { name: 'true or false', fits: (value) => typeof value === 'boolean' },
  instant: { name: 'a Date', fits: (value) => value instanceof Date && !Number.isNaN(value.getTime()) },
  day: { name: 'a day, as 2025-01-31', fits: (value) => typeof value === 'string' && dayText.test(value) },
};

/**
 * The value as its column holds it. Code may compare with a primitive of another type, as `rows` does with a
 * user's id; a request, which `isStrict` is for, may not.
 */
export function filterValue(value: Stored, column: Column, path: string, isStrict = false): Stored {
  if (value === null) return null;
  if (column.type === 'decimal') {
    const text = typeof value === 'object' || typeof value === 'boolean' ? undefined : decimalText(value);
    if (text === undefined) throw new TypeError(`A filter on \`${path}\` needs a number.`);
    return text;
  }
  const isInstantText = column.type === 'instant' && typeof value === 'string' && instantText.test(value);
  const read = isInstantText ? new Date(value) : value;
  const type = wanted[column.type];
  const isChecked = isStrict || typeof value === 'object' || column.type === 'instant';
  if (!type || !isChecked || type.fits(read)) return read;
  const hint = Array.isArray(value) ? ' For several values, write { in: […] }.' : '';
  throw new TypeError(`A filter on \`${path}\` needs ${type.name}.${hint}`);
}
