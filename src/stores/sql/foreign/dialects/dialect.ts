import type { Stored } from '../../../../data/store.ts';
import type { Native, SlotType, Term } from '../../layout.ts';
import type { Fragment } from '../../queries/query-table.ts';
import type { Meaning, Reading } from '../readings.ts';
import type { ColumnInfo, TableInfo } from '../schema/description.ts';

/** A cell in a text form of the dialect's choosing, from which it can be written again without any loss. */
export type Raw = string | null;

/** Why the database has refused a write. */
export interface Objection {
  kind: 'unique' | 'required' | 'check' | 'reference' | 'value' | 'trigger' | 'denied';
  /** Those to blame, where it tells. */
  columns: readonly string[];
  /** The name of the constraint, or else the database's own words. */
  detail: string;
}

/** All that differs between kinds of databases, in reading and writing tables that are not ours. */
export interface Dialect {
  /** What to select for the `Raw` of a column. */
  raw(value: Fragment, column: ColumnInfo): Fragment;
  read(raw: string, reading: Reading): Stored;
  /** Whether the way to write a value depends on how the column's other rows have it. */
  needsExample(reading: Reading): boolean;
  /** The parameter that writes a value, like the `old` one. Undefined where the column cannot hold it. */
  parameterFor(value: Stored, reading: Reading, old: Raw): unknown;
  /** The present time, where a default for it would be spelled unlike the `example`. */
  nowLike?(reading: Reading, example: Raw): unknown;
  /** The parameter that writes a cell as it was read. */
  parameterOf(raw: Raw, column: ColumnInfo): unknown;
  /** `cell` gives a column, or one item of a list. */
  native(reading: Reading, cell: Term): Omit<Native, 'keepsOrder'>;
  /** A column that refers to one of another type, as one of that type. */
  likeTarget(value: Fragment, own: ColumnInfo, target: ColumnInfo): Fragment;
  fold(text: Fragment): Fragment;
  /** A `from` item with the items of a list, in a column named `value`. */
  itemsOf(list: Fragment, column: ColumnInfo, alias: string): Fragment;
  /** An aggregate that gives a JSON array, with an array of some raws for each row. */
  gather(raws: readonly Fragment[], order: Fragment): Fragment;
  /** A whole number of up to 52 bits that stands for some raws. */
  digest(raws: readonly Fragment[], salt: string): Fragment;
  /** What follows a query to lock the rows of one table in it. */
  locking(alias: string): Fragment;
  /** The statements that begin a transaction which writes to some tables. */
  begin(tables: readonly Fragment[]): Promise<string[]>;
  /** Those that check now what would else be checked at its end. */
  readonly settle: readonly string[];
  /** The name that a table has in the `returning` of an insert, and the clause that gives it. */
  inserted(table: TableInfo): { alias: string; clause: Fragment };
  /** What lets an insert write a counter. */
  readonly overriding: Fragment;
  /** About how many rows a table has, found without counting them. Undefined where it cannot tell. */
  sizeOf(table: TableInfo, id: Fragment): Promise<number | undefined>;
  /** Whether an error is that of a table or column which is gone. */
  isDrift(error: unknown): boolean;
  /** Undefined for an error that is no refusal of the data. */
  objectionIn(error: unknown, table: TableInfo | undefined): Objection | undefined;
}

/** The type of the slot that stands for a column in queries. */
export const slotTypeOf = (as: Meaning): SlotType =>
  as === 'number' ||
  as === 'bigint' ||
  as === 'decimal' ||
  as === 'boolean' ||
  as === 'day' ||
  as === 'instant'
    ? as
    : 'string';

/** The columns of a constraint of any kind. */
export function columnsOfConstraint(
  table: TableInfo | undefined,
  name: string | undefined,
): readonly string[] {
  if (!table || name === undefined) return [];
  const keys = [table.primaryKey ?? [], table.uniques, table.foreignKeys].flat();
  return keys.find((key) => key.name === name)?.columns ?? table.constraints.get(name) ?? [];
}
