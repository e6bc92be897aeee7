/** How the text of a column becomes a stored value, and back. What does not fit stays the text that it is. */
import { isList } from '../../../data/records/stored-values.ts';
import type { Column, Stored } from '../../../data/store.ts';
import { itemType, type ValueType } from '../../../model/facts/shape.ts';
import { isBytes } from '../../../model/values/custom-types.ts';
import { isDay } from '../../../model/values/day.ts';
import { decimalText } from '../../../model/values/decimal-text.ts';
import { readJson, writeJson } from './json-text.ts';
import { isTime, localOf, momentOf } from './moments.ts';
import type { ColumnInfo, DatabaseInfo, ValueKind } from './schema/description.ts';

/** What a field makes of a column. `moment` is an instant as text, with all its digits. */
export type Meaning =
  | 'text'
  | 'number'
  | 'bigint'
  | 'decimal'
  | 'boolean'
  | 'day'
  | 'time'
  | 'local'
  | 'moment'
  | 'instant'
  | 'bytes'
  | 'json';

export interface Reading {
  column: ColumnInfo;
  /** Of a list, that of its items. */
  as: Meaning;
  isList: boolean;
}

const numeric: ValueKind[] = ['integer', 'float', 'decimal'];

/** SQLite's columns hold anything, so this binds only PostgreSQL. Text can be made of any column. */
const kindsFor: Partial<Record<Meaning, readonly ValueKind[]>> = {
  number: numeric,
  bigint: ['integer', 'decimal'],
  decimal: numeric,
  boolean: ['boolean'],
  day: ['day'],
  instant: ['instant', 'local'],
  bytes: ['bytes'],
};

/** For a field of unknown type. */
const usualMeanings: Partial<Record<ValueKind, Meaning>> = {
  integer: 'number',
  float: 'number',
  boolean: 'boolean',
  json: 'json',
};

function meaningOf(
  { kind }: ColumnInfo,
  stored: Column,
  type: ValueType,
  isLoose: boolean,
): Meaning | undefined {
  if (isBytes(type)) return 'bytes';
  switch (stored.type) {
    case 'string': {
      const clock = isLoose && type.kind === 'string' ? type.clock : undefined;
      if (kind === 'time' || kind === 'local') return kind;
      if (clock) return clock.hasDay ? 'local' : 'time';
      return kind === 'instant' ? 'moment' : 'text';
    }
    case 'any':
      return usualMeanings[kind] ?? (isLoose && type.kind === 'unknown' && type.json ? 'json' : 'text');
    case 'number':
    case 'bigint':
    case 'decimal':
    case 'boolean':
    case 'day':
    case 'instant':
      return stored.type;
    default:
      return undefined;
  }
}

/** Gives a sentence where the field cannot hold the column. */
export function readingOf(
  column: ColumnInfo,
  stored: Column,
  type: ValueType,
  dialect: DatabaseInfo['dialect'],
): Reading | string {
  const [isLoose, isMany] = [dialect === 'sqlite', stored.type === 'list'];
  const as = meaningOf(column, stored.type === 'list' ? stored.item : stored, itemType(type), isLoose);
  if (!as)
    return 'A column cannot hold a part, a file or a list of lists. Use `unknown` for JSON, and Uint8Array for bytes.';
  if (column.isArray && !isMany && stored.type !== 'any')
    return `The column "${column.name}" is an array, so the field must be a list.`;
  const isJsonList = isMany && !column.isArray && (isLoose || (column.kind === 'json' && as === 'text'));
  const fits = isMany === column.isArray && (isLoose || (kindsFor[as]?.includes(column.kind) ?? true));
  if (fits || isJsonList) return { column, as, isList: isMany };
  return `The column "${column.name}" is of the type ${column.declaredType}, which does not fit the field's.`;
}

const booleans = new Map([
  ...['true', 't', '1', '1.0'].map((text) => [text, true] as const),
  ...['false', 'f', '0', '0.0'].map((text) => [text, false] as const),
]);

function numberIn(text: string): number | undefined {
  if (/^(NaN|-?Infinity)$/.test(text)) return Number(text);
  const isRounded = /^-?\d{16,}$/.test(text) && !Number.isSafeInteger(Number(text));
  return !isRounded && /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text) ? Number(text) : undefined;
}

function dayIn(text: string): string | undefined {
  const local = localOf(text);
  return local?.endsWith('T00:00:00') ? local.slice(0, 10) : undefined;
}

const readers: Record<Meaning, (text: string) => Stored | undefined> = {
  text: (text) => text,
  number: numberIn,
  bigint: (text) => (/^-?\d+(\.0*)?$/.test(text) ? BigInt(text.split('.')[0]!) : undefined),
  decimal: decimalText,
  boolean: (text) => booleans.get(text.toLowerCase()),
  day: dayIn,
  time: (text) => text,
  local: localOf,
  moment: momentOf,
  instant: (text) => momentOf(text) && new Date(momentOf(text)!),
  bytes: (text) =>
    (text.startsWith('\\x') ? Buffer.from(text.slice(2), 'hex') : Buffer.from(text)).toString('base64'),
  json: readJson,
};

/** Bytes come as `\x` and their hexadecimal digits. */
export function fromText(text: string, as: Meaning): Stored {
  const value = readers[as](text);
  return value === undefined ? text : value;
}

const ifText = (convert: (text: string) => string | undefined) => (value: Stored) =>
  typeof value === 'string' && !value.includes('\0') ? convert(value) : undefined;

const writers: Record<Exclude<Meaning, 'json'>, (value: Stored) => string | undefined> = {
  text: (value) => (typeof value === 'number' ? String(value) : ifText((text) => text)(value)),
  number: (value) => (typeof value === 'number' ? String(value) : undefined),
  bigint: (value) => (typeof value === 'bigint' ? String(value) : undefined),
  decimal: ifText(decimalText),
  boolean: (value) => (typeof value === 'boolean' ? String(value) : undefined),
  day: ifText((text) => (isDay(text) && !text.startsWith('0000') ? text : undefined)),
  time: ifText((text) => (isTime(text) ? text.slice(0, 15) : undefined)),
  local: ifText(localOf),
  moment: ifText(momentOf),
  instant: (value) => (value instanceof Date ? momentOf(value.toJSON() ?? '') : undefined),
  bytes: ifText((text) => `\\x${Buffer.from(text, 'base64').toString('hex')}`),
};

/** Undefined where the value is not of that meaning. `old` is the text that it replaces. */
export function toText(value: Stored, as: Meaning, old?: string): string | undefined {
  return as === 'json' ? writeJson(value, old) : writers[as](value);
}

/** A list that a column holds as a JSON array. */
export function readJsonList(text: string, as: Meaning): Stored {
  const list = readJson(text);
  if (!isList(list)) return list === undefined ? text : list;
  return list.map((item) =>
    typeof item === 'object'
      ? item
      : as === 'text' && typeof item !== 'string'
        ? item
        : fromText(String(item), as),
  );
}
