/** The type, the schema and the initial value of a column's field. */
import type { ColumnInfo } from '../../../stores/sql/foreign/schema/description.ts';
import { quoted } from './code.ts';

export interface ValueCode {
  type: string;
  /** A schema that is part of the type, as that of a day is. */
  form?: string;
  /** A schema that only checks what is entered. */
  check?: string;
  /** The code for a constant in its text form. Undefined where it does not fit the type. */
  literal(text: string): string | undefined;
}

const matching =
  (pattern: RegExp, code: (text: string) => string) =>
  (text: string): string | undefined =>
    pattern.test(text) ? code(text) : undefined;

const wholeNumber = /^-?\d+$/;
const anyNumber = /^-?(\d+\.?\d*|\.\d+)(e[-+]?\d{1,2})?$/i;

const text: ValueCode = { type: 'string', literal: quoted };

function jsonLiteral(json: string): string | undefined {
  try {
    // A long number would be rounded, and that key would set a prototype.
    return /\d{16}|__proto__|\\u|^null$/.test(json) ? undefined : JSON.stringify(JSON.parse(json));
  } catch {
    return undefined;
  }
}

function instantLiteral(instant: string): string | undefined {
  const [, day, time, hours, minutes = ':00'] =
    /^([\d-]{10}) ([\d:.]{8,12})([-+]\d\d)(:\d\d)?$/.exec(instant) ?? [];
  return day && `new Date('${new Date(`${day}T${time}${hours}${minutes}`).toISOString()}')`;
}

/** SQLite gives every integer 64 bits. Only those that are declared or seen to be large are expected to use them. */
const isLarge = ({ bits, baseType, isSeenLarge = false }: ColumnInfo): boolean =>
  isSeenLarge || (bits === 64 && /big|int8|int64/.test(baseType));

function singleValue(column: ColumnInfo): ValueCode {
  const { labels, length, precision, scale = 0 } = column;
  if (labels?.length)
    return {
      type: labels.map(quoted).join(' | '),
      literal: (label) => (labels.includes(label) ? quoted(label) : undefined),
    };
  switch (column.kind) {
    case 'text':
      return { ...text, check: length === undefined ? undefined : `z.string().max(${length})` };
    case 'uuid':
      return { ...text, check: 'z.guid()' };
    case 'integer':
      return isLarge(column)
        ? { type: 'bigint', literal: matching(wholeNumber, (digits) => `${BigInt(digits)}n`) }
        : {
            type: 'number',
            check: 'z.int()',
            literal: matching(/^-?\d{1,15}$/, (digits) => `${Number(digits)}`),
          };
    case 'float':
      return { type: 'number', literal: matching(anyNumber, (digits) => `${Number(digits)}`) };
    case 'decimal':
      return {
        type: 'Decimal',
        check: precision && scale >= 0 && scale <= precision ? `digits(${precision}, ${scale})` : undefined,
        literal: matching(anyNumber, (digits) => `new Decimal('${digits}')`),
      };
    case 'boolean':
      return { type: 'boolean', literal: matching(/^(true|false)$/, String) };
    case 'day':
      return { type: 'string', form: 'z.iso.date()', literal: matching(/^\d{4}-\d\d-\d\d$/, quoted) };
    case 'time':
      return { type: 'string', form: 'z.iso.time()', literal: matching(/^\d\d:\d\d(:[\d.]+)?$/, quoted) };
    case 'local':
      return {
        type: 'string',
        form: 'z.iso.datetime({ local: true })',
        literal: matching(/^\d{4}-\d\d-\d\d[ T][\d:.]+$/, (local) => quoted(local.replace(' ', 'T'))),
      };
    case 'instant':
      return { type: 'Date', literal: instantLiteral };
    case 'json':
      return { type: 'unknown', literal: jsonLiteral };
    case 'bytes':
      return { type: 'Uint8Array', literal: () => undefined };
    default:
      return text;
  }
}

/** Items of a type for which a list has no input are in their text form. */
function listValue(column: ColumnInfo): ValueCode {
  const item = ['text', 'enum', 'uuid', 'integer', 'float', 'day'].includes(column.kind)
    ? singleValue(column)
    : text;
  return {
    type: column.labels?.length ? `(${item.type})[]` : `${item.type}[]`,
    form: item.form && `z.array(${item.form})`,
    check: item.check && `z.array(${item.check})`,
    literal(array) {
      const inner = /^\{([^"{}\\]*)\}$/.exec(array)?.[1];
      const items = inner
        ? inner.split(',').map((each) => (each === 'NULL' ? undefined : item.literal(each)))
        : [];
      return inner === undefined || items.includes(undefined) ? undefined : `[${items.join(', ')}]`;
    },
  };
}

/** A key is made of texts and whole numbers, so any other part of one is in its text form. */
export function valueCodeOf(column: ColumnInfo, isKey: boolean): ValueCode {
  const fitsKey =
    !column.isArray && ['text', 'uuid', 'integer', 'day', 'time', 'local'].includes(column.kind);
  if (isKey) return fitsKey ? singleValue({ ...column, labels: undefined }) : text;
  return column.isArray ? listValue(column) : singleValue(column);
}

/** The file that has the schema `digits`. */
export const digitsSource = `import { Decimal } from 'beanpath/decimal';
import * as z from 'zod';

/** What fits a column of the type \`numeric(precision, scale)\` without being rounded. */
export function digits(precision: number, scale: number) {
  return z
    .instanceof(Decimal)
    .refine((value) => value.decimalPlaces() <= scale, \`Enter at most \${scale} decimal places\`)
    .refine((value) => value.abs().lt(\`1e\${precision - scale}\`), 'This number is too large');
}
`;
