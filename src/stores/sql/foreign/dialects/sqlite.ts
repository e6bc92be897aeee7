import { createHash } from 'node:crypto';
import { sql } from 'kysely';
import type { Stored } from '../../../../data/store.ts';
import { fold as foldText } from '../../../../model/text/fold.ts';
import { decimalText } from '../../../../model/values/decimal-text.ts';
import type { Database } from '../../database.ts';
import type { Native, Term } from '../../layout.ts';
import type { Fragment } from '../../queries/query-table.ts';
import { fromText, type Meaning, type Reading, readJsonList, toText } from '../readings.ts';
import type { TableInfo } from '../schema/description.ts';
import { columnsOfConstraint, type Dialect, type Objection, type Raw } from './dialect.ts';
import { spelledLike, timeOfNumber } from './sqlite-dates.ts';

const isDate = (as: Meaning): boolean =>
  as === 'day' || as === 'local' || as === 'moment' || as === 'instant';

/** A raw is what `quote()` gives: a literal, which tells the class in which the value is stored. */
function parameterOf(raw: Raw): string | number | bigint | Buffer | null {
  if (raw === null) return null;
  if (raw.startsWith("'")) return raw.slice(1, -1).replaceAll("''", "'");
  if (raw.startsWith('X')) return Buffer.from(raw.slice(2, -1), 'hex');
  return /^-?\d+$/.test(raw) ? BigInt(raw) : Number(raw);
}

function readCell(raw: string, as: Meaning): Stored {
  const cell = parameterOf(raw)!;
  if (Buffer.isBuffer(cell)) return fromText(`\\x${cell.toString('hex')}`, as);
  const time = isDate(as) && typeof cell !== 'string' ? timeOfNumber(Number(cell)) : undefined;
  return fromText(time ?? String(cell), as);
}

/** A whole number is bound as one, or a column of text would get `5.0`. */
function numberOf(text: string): number | bigint | string {
  if (/^-?\d+$/.test(text) && BigInt.asIntN(64, BigInt(text)) === BigInt(text)) return BigInt(text);
  return decimalText(Number(text)) === decimalText(text) ? Number(text) : text;
}

function parameterFor(value: Stored, { as, column, isList }: Reading, old: Raw): unknown {
  const example = parameterOf(old);
  const text = toText(value, isList ? 'json' : as, typeof example === 'string' ? example : undefined);
  if (text === undefined || isList) return text;
  if (isDate(as))
    return spelledLike(
      typeof example === 'string' ? example : example === null ? undefined : Number(example),
      text,
      as === 'day',
    );
  if (as === 'bytes' || (column.kind === 'bytes' && /^\\x([0-9a-f]{2})*$/.test(text)))
    return Buffer.from(text.slice(2), 'hex');
  if (as === 'text' && column.kind === 'bytes' && typeof example !== 'string')
    return /^([0-9a-f]{2}-?)+$/i.test(text) ? Buffer.from(text.replaceAll('-', ''), 'hex') : undefined;
  if (as === 'boolean') return booleanLike(example, value as boolean);
  if (as === 'number' || as === 'bigint') return text === 'NaN' ? undefined : numberOf(text);
  if (as !== 'decimal' || column.kind === 'text') return text;
  // A numeric column would round more digits than a double has.
  const number = numberOf(text);
  return typeof number === 'string' ? undefined : number;
}

function booleanLike(example: unknown, value: boolean): string | bigint {
  const pairs = [
    ['t', 'f'],
    ['true', 'false'],
    ['TRUE', 'FALSE'],
    ['True', 'False'],
  ];
  return pairs.find((pair) => pair.includes(example as string))?.[value ? 0 : 1] ?? BigInt(value);
}

const fold = (text: Fragment): Fragment =>
  sql`case when octet_length(${text}) = length(${text}) then lower(${text}) else bp_fold(${text}) end`;

/** A value as our own cell of that meaning would hold it. A misfit has none. */
function asCell(as: Meaning, raw: string): unknown {
  const value = raw === 'NULL' ? null : readCell(raw, as);
  if (value instanceof Date) return value.toISOString();
  if (typeof value === 'boolean') return Number(value);
  return value !== null && toText(value, as) !== undefined ? value : null;
}

function nativeFor(reading: Reading, cell: Term): Omit<Native, 'keepsOrder'> {
  const { as, column } = reading;
  const isNumber = as === 'number' || as === 'bigint';
  const isText = as === 'text' || as === 'time' || as === 'json' || as === 'bytes';
  const read: Term = (alias) => sql`bp_read(${sql.lit(as)}, quote(${cell(alias)}))`;
  const value: Term = (alias) => {
    const own = cell(alias);
    if (isNumber)
      return sql`case when typeof(${own}) in ('integer', 'real') then ${own} else ${read(alias)} end`;
    if (isText && column.kind === 'text') return own;
    return isText && column.kind !== 'bytes' ? sql`cast(${own} as text)` : read(alias);
  };
  // These columns turn a parameter into what they hold.
  const isOwn = isNumber ? column.kind !== 'other' : isText && column.kind !== 'other';
  const isTextual = isText || as === 'local' || as === 'moment';
  return {
    value,
    identity: isOwn ? cell : value,
    order: (alias) => {
      if (column.isIndexed) return cell(alias);
      if (as === 'decimal' && column.kind === 'text') return sql`bp_decimal_key(${value(alias)})`;
      return as === 'text' ? sql`${cell(alias)} collate nocase` : cell(alias);
    },
    folded: isTextual
      ? (alias) => fold(value(alias))
      : as === 'decimal'
        ? (alias) => sql`bp_decimal_key(${value(alias)})`
        : undefined,
    isOrdered: as === 'local' || as === 'moment',
    cell(given) {
      if (isOwn || isNumber) return parameterFor(given, { ...reading, isList: false }, "''");
      if (given instanceof Date) return as === 'instant' ? (given.toJSON() ?? undefined) : undefined;
      const text = toText(given, as);
      return as === 'boolean' && text !== undefined ? Number(given) : text;
    },
  };
}

function objectionIn(error: unknown, table: TableInfo | undefined): Objection | undefined {
  const { code = '', message = '' } = error as { code?: string; message?: string };
  const detail = message.replace(/^[A-Z ]+ constraint failed:? ?/, '');
  const listed = `, ${detail}, `;
  const named = table?.columns.filter(({ name }) => listed.includes(`, ${table.name}.${name}, `)) ?? [];
  const columns =
    named.length > 0
      ? named.map(({ name }) => name)
      : columnsOfConstraint(table, detail.replace(/^index '(.*)'$/, '$1'));
  const kinds: Record<string, Objection['kind']> = {
    SQLITE_CONSTRAINT_UNIQUE: 'unique',
    SQLITE_CONSTRAINT_PRIMARYKEY: 'unique',
    SQLITE_CONSTRAINT_NOTNULL: 'required',
    SQLITE_CONSTRAINT_CHECK: 'check',
    SQLITE_CONSTRAINT_FOREIGNKEY: 'reference',
    SQLITE_CONSTRAINT_TRIGGER: message.startsWith('FOREIGN KEY') ? 'reference' : 'trigger',
    SQLITE_CONSTRAINT_DATATYPE: 'value',
    SQLITE_MISMATCH: 'value',
  };
  const kind = code.startsWith('SQLITE_READONLY') ? 'denied' : kinds[code];
  if (kind !== 'check' || columns.length > 0) return kind && { kind, columns, detail };
  // A check without a name is told by its text.
  const words = new Set(detail.split(/[^\p{L}\d_]+/u));
  return {
    kind,
    detail,
    columns: table?.columns.map(({ name }) => name).filter((name) => words.has(name)) ?? [],
  };
}

export function sqliteDialect(database: Database): Dialect {
  const options = { deterministic: true, directOnly: true };
  for (const file of database.files) {
    file.function('bp_fold', options, (text: unknown) => (typeof text === 'string' ? foldText(text) : null));
    file.function('bp_read', options, asCell);
    file.function('bp_digest', options, (text: string) =>
      BigInt(`0x${createHash('sha256').update(text).digest('hex').slice(0, 13)}`),
    );
  }
  return {
    raw: (value) => sql`nullif(quote(${value}), 'NULL')`,
    read: (raw, { as, isList }) => (isList ? readJsonList(String(parameterOf(raw)), as) : readCell(raw, as)),
    needsExample: ({ as, column }) =>
      isDate(as) || as === 'boolean' || (as === 'text' && column.kind === 'bytes'),
    nowLike({ as, column }, raw) {
      const example = parameterOf(raw);
      const isNow =
        isDate(as) &&
        column.default &&
        'expression' in column.default &&
        /^\(?current_timestamp\)?$/i.test(column.default.expression);
      if (!isNow || example === null || /^[\d-]{10} [\d:]{8}$/.test(String(example))) return undefined;
      return spelledLike(
        typeof example === 'string' ? example : Number(example),
        new Date().toISOString(),
        false,
      );
    },
    parameterFor,
    parameterOf,
    native: nativeFor,
    likeTarget: (value) => value,
    fold,
    itemsOf: (list, _, alias) =>
      sql`json_each(case when json_valid(${list}) then ${list} end) ${sql.id(alias)}`,
    gather: (raws, order) => sql`json_group_array(json_array(${sql.join(raws)}) order by ${order})`,
    digest: (raws, salt) => sql`bp_digest(json_array(${sql.lit(salt)}, ${sql.join(raws)}))`,
    locking: () => sql``,
    async begin(tables) {
      // An application that has never enforced its foreign keys may have some that lead nowhere. They would refuse every write.
      const tries = tables.flatMap((id) => [
        sql`explain insert into ${id} default values`,
        sql`explain delete from ${id}`,
      ]);
      const outcomes = await Promise.allSettled(tries.map((statement) => database.run(statement)));
      const isBroken = outcomes.some(
        (outcome) =>
          outcome.status === 'rejected' && /foreign key mismatch|no such table/.test(String(outcome.reason)),
      );
      return [`pragma foreign_keys = ${isBroken ? 'off' : 'on'}`, database.begin];
    },
    settle: [],
    inserted: ({ name }) => ({ alias: name, clause: sql`` }),
    overriding: sql``,
    async sizeOf({ isView }, id) {
      if (isView) return undefined;
      // Row ids may have gaps, but no row is smaller than a few bytes. A table without row ids throws.
      const span = sql`(select max(_rowid_) from ${id}) - (select min(_rowid_) from ${id}) + 1`;
      const room = sql`(select page_count * page_size / 16 from pragma_page_count, pragma_page_size)`;
      const [found] = await database
        .run<{ size: number | null }>(sql`select min(${span}, ${room}) as size`)
        .catch(() => []);
      return found?.size ?? undefined;
    },
    isDrift: (error) => /no such (column|table)/.test(String(error)),
    objectionIn,
  };
}
