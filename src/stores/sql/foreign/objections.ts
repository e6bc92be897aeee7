/** Puts the refusals of another application's database into the terms of its classes. */
import { ValueRefusal } from '../../../data/records/value-refusal.ts';
import { type Change, ConflictError, InUseError } from '../../../data/store.ts';
import { Refusal } from '../../../model/text/language.ts';
import type { Objection } from './dialects/dialect.ts';
import { columnsOf, type Mapping } from './mapping.ts';

/** `about` is the change that was being written, if the database objected at once. */
export function refusalFor(
  { kind, columns, detail }: Objection,
  about?: { change: Change; mapping: Mapping },
): Refusal {
  const { change, mapping } = about ?? {};
  const blamed = columns.flatMap(
    (name) =>
      mapping?.fields.find((field) => columnsOf(field).some((column) => column.name === name))?.name ?? [],
  );
  const written = change?.type === 'update' ? Object.keys(change.data) : [];
  const fields = [...new Set(blamed)];
  // A value that is out of range names no column, but an edit of one field leaves no doubt.
  const field =
    fields.find((name) => written.includes(name)) ??
    fields[0] ??
    (kind === 'value' && written.length === 1 ? written[0] : undefined);
  const at = (reason: string, whole: string): Refusal =>
    change && field ? new ValueRefusal(change, field, reason, { detail }) : new Refusal(whole, { detail });
  switch (kind) {
    case 'denied':
      return new Refusal('The database does not allow this change: {detail}', { detail });
    case 'trigger':
      return at('{detail}', '{detail}');
    case 'unique':
      if (change && fields.length > 0) return new ConflictError('exists', change, fields);
      return new Refusal('Another record already has these values ({detail}).', { detail });
    case 'required':
      return at('Required', 'The database needs a value that is missing: {detail}');
    case 'reference':
      if (change?.type === 'delete') return new InUseError(change, {});
      return at(
        'The database has no such record',
        'This would leave a reference to a record that does not exist.',
      );
    case 'check':
      return at(
        'The database does not allow this value ({detail})',
        'The database does not allow these values ({detail}).',
      );
    default:
      return at(
        'The database cannot hold this value ({detail})',
        'The database cannot hold one of these values: {detail}',
      );
  }
}

/** For a write that has changed no row, without an error. */
export const notMade = (): Refusal =>
  new Refusal('The database has not made this change. Its rules may forbid it for this record.');
