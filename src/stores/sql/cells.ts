import { type RawBuilder, sql } from 'kysely';
import { caseless, isAscii } from '../../data/records/claims.ts';
import { fromJson, toJson } from '../../data/records/json.ts';
import { isList } from '../../data/records/stored-values.ts';
import type { Stored } from '../../data/store.ts';
import { fold } from '../../model/text/fold.ts';
import { isDay } from '../../model/values/day.ts';
import { decimalText } from '../../model/values/decimal-text.ts';
import type { SqlRow } from './database.ts';
import { decimalKey } from './decimal-key.ts';
import { type Form, type Slot, slotsOf, type SlotType } from './layout.ts';

/** ASCII's punctuation in the order of Unicode's root collation, in which all of it comes before the digits. */
const punctuation = '\t\n\r _-,;:!?.\'"()[]{}@*/\\&#%`^+<=>|~$';
const ranks = new Map([...punctuation].map((sign, index) => [sign, String.fromCharCode(index + 2)]));

/** Text whose bytes sort as a collator would sort it, and in which a folded text can still be searched. Empty text has none. */
export const sortKey = (text: string): string | null =>
  fold(text).replace(/[^a-z\d\u0080-\uffff]/g, (sign) => ranks.get(sign) ?? '\u0001') || null;

/** What the column beside a text or decimal holds to sort it by. */
export function sortCell(type: string | undefined, value: Stored | undefined): string | null {
  if (typeof value !== 'string') return null;
  return type === 'decimal' ? decimalKey(value) : sortKey(value);
}

/** An index entry has a limited size, so texts are ordered by this many characters. */
export const orderedPart = (column: RawBuilder<unknown>): RawBuilder<unknown> =>
  sql`substr(${column}, 1, 400)`;

/** SQL's own `lower` serves for ASCII, which holds other programs to a rule too. So only other text needs a cell. */
export function caselessCell(form: Form, value: Stored | undefined): string | null {
  if (typeof value !== 'string' || Array.isArray(form)) return null;
  if (form.type === 'json') return JSON.stringify(caseless(value));
  return isAscii(value) ? null : caseless(value);
}

const columnTypes: Record<SlotType, [sqlite: string, postgres: string]> = {
  string: ['text', 'text collate "C"'],
  integer: ['integer', 'bigint'],
  number: ['real', 'double precision'],
  bigint: ['integer', 'bigint'],
  decimal: ['text', 'numeric'],
  boolean: ['integer', 'boolean'],
  instant: ['text', 'timestamptz'],
  day: ['text', 'date'],
  json: ['text', 'json'],
};

const fits: Record<SlotType, (value: Stored) => boolean> = {
  string: (value) => typeof value === 'string' && !value.includes('\0'),
  integer: Number.isSafeInteger,
  number: Number.isFinite,
  bigint: (value) => typeof value === 'bigint' && BigInt.asIntN(64, value) === value,
  decimal: (value) => typeof value === 'string' && decimalText(value) === value,
  boolean: (value) => typeof value === 'boolean',
  instant: (value) => value instanceof Date && value.getUTCFullYear() >= 1 && value.getUTCFullYear() <= 9999,
  day: (value) => typeof value === 'string' && isDay(value) && !value.startsWith('0000'),
  json: () => true,
};

/** A statement has room for only so many parameters and terms, so a longer list travels as one value. */
const listedAtMost = 100;

/** Stored values as the cells of one kind of database, and back. */
export class Cells {
  readonly #isPostgres: boolean;

  constructor(isPostgres: boolean) {
    this.#isPostgres = isPostgres;
  }

  typeOf(type: SlotType): RawBuilder<unknown> {
    return sql.raw(columnTypes[type][Number(this.#isPostgres)]!);
  }

  /** The type to cast a parameter to, where PostgreSQL cannot tell it. JSON is compared as text. */
  castOf(type: SlotType): RawBuilder<unknown> {
    return type === 'string' || type === 'json' ? sql`text` : this.typeOf(type);
  }

  /** One cell for each column of a form. Undefined where the value does not fit. `files` holds the contents of files. */
  write(form: Form, value: Stored | undefined, files?: ReadonlyMap<Blob, string>): unknown[] | undefined {
    if (value === null || value === undefined) return slotsOf(form).map(() => null);
    if (Array.isArray(form)) {
      const parts =
        isList(value) && value.length === form.length
          ? form.map((part, index) => this.write(part, value[index]))
          : [undefined];
      return parts.includes(undefined) ? undefined : parts.flat();
    }
    if (form.native) {
      const cell = form.native.cell(value);
      return cell === undefined ? undefined : [cell];
    }
    if (!fits[form.type](value)) return undefined;
    if (form.type === 'json') return [JSON.stringify(toJson(value, files))];
    if (value instanceof Date) return [value.toISOString()];
    return [typeof value === 'boolean' && !this.#isPostgres ? Number(value) : value];
  }

  /** A cell as a parameter of a statement. */
  parameter({ native }: Slot, cell: unknown): RawBuilder<unknown> {
    return native?.castTo ? sql`cast(${cell} as ${sql.raw(native.castTo)})` : sql`${cell}`;
  }

  /** Whether some terms, which hold what the columns of a form would, have one of the values. One that they cannot hold matches nothing. */
  isAmong(terms: RawBuilder<unknown>, form: Form, values: readonly Stored[]): RawBuilder<unknown> {
    const slots = slotsOf(form);
    const tuples = values.map((value) => this.write(form, value)).filter((cells) => cells !== undefined);
    if (tuples.length === 0) return sql`1 = 0`;
    if (tuples.length > listedAtMost) return sql`(${terms}) in (${this.#rowsOf(slots, tuples)})`;
    const listed = tuples.map((cells) =>
      sql.join(cells.map((cell, index) => this.parameter(slots[index]!, cell))),
    );
    if (!Array.isArray(form)) return sql`${terms} in (${sql.join(listed)})`;
    return sql`(${sql.join(
      listed.map((cells) => sql`(${terms}) = (${cells})`),
      sql` or `,
    )})`;
  }

  /** A query whose rows are some tuples of cells. */
  #rowsOf(slots: readonly Slot[], tuples: readonly unknown[][]): RawBuilder<unknown> {
    if (this.#isPostgres) {
      const arrays = slots.map(({ type, native }, index) => {
        const item = native?.castTo ? sql.raw(native.castTo) : this.castOf(type);
        return sql`cast(${tuples.map((cells) => cells[index])} as ${item}[])`;
      });
      return sql`select * from unnest(${sql.join(arrays)})`;
    }
    const literal = (cell: unknown): string =>
      typeof cell === 'bigint'
        ? String(cell)
        : JSON.stringify(Buffer.isBuffer(cell) ? cell.toString('hex') : cell);
    const json = `[${tuples.map((cells) => `[${cells.map(literal).join()}]`).join()}]`;
    const cells = slots.map(({ type, native }, index) => {
      const cell = sql`value ->> ${sql.lit(index)}`;
      if (!native) return sql`cast(${cell} as ${this.typeOf(type)})`;
      return Buffer.isBuffer(tuples[0]![index]) ? sql`unhex(${cell})` : cell;
    });
    return sql`select ${sql.join(cells)} from json_each(${json})`;
  }

  /** What a driver or a setting of the session would round, shift or respell is selected as text of a fixed form. */
  select({ name, type, native }: Slot, of?: string): RawBuilder<unknown> {
    const column = of ? (native?.value(of) ?? sql.id(of, name)) : sql.id(name);
    const text = this.text(column, type) ?? (native && column);
    return text ? sql`${text} as ${sql.id(name)}` : column;
  }

  /** Undefined where a column is read as it is. */
  text(column: RawBuilder<unknown>, type: SlotType): RawBuilder<unknown> | undefined {
    if (type === 'bigint') return sql`cast(${column} as text)`;
    if (!this.#isPostgres) return undefined;
    switch (type) {
      case 'json':
        return sql`cast(${column} as text)`;
      case 'decimal':
        return sql`cast(trim_scale(${column}) as text)`;
      case 'day':
        return sql`to_char(cast(${column} as timestamp), 'YYYY-MM-DD')`;
      case 'instant':
        return sql`to_char(${column} at time zone 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"')`;
      case 'number':
        return sql`encode(float8send(${column}), 'hex')`;
      default:
        return undefined;
    }
  }

  read(form: Form, row: SqlRow): Stored {
    if (Array.isArray(form)) {
      const parts = form.map((part) => this.read(part, row));
      return parts.includes(null) ? null : parts;
    }
    const cell = row[form.name] as string | null;
    if (cell === null) return null;
    switch (form.type) {
      case 'number':
        return this.#isPostgres ? Buffer.from(cell, 'hex').readDoubleBE() : cell;
      case 'integer':
        return Number(cell);
      case 'bigint':
        return BigInt(cell);
      case 'boolean':
        return Boolean(cell);
      case 'instant':
        return new Date(cell);
      case 'json':
        return fromJson(JSON.parse(cell));
      default:
        return cell;
    }
  }
}
