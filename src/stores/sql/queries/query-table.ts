import { type RawBuilder, sql } from 'kysely';
import type { Row, StoreQuery, Table } from '../../../data/store.ts';
import type { Cells } from '../cells.ts';
import type { Database, SqlRow } from '../database.ts';
import { type Form, type Layout, type Slot, slotsOf } from '../layout.ts';

export type Fragment = RawBuilder<unknown>;

/** The rows that hold one record's values at a path within a list or a part. */
export interface Side {
  from: Fragment;
  /** The columns of the record and of those rows that must be equal. Absent where `from` has its rows alone. */
  match?: { own: Fragment; theirs: Fragment };
  tests: Fragment[];
  /** A column that is never empty in one of those rows. */
  mark: Fragment;
  /** The columns that point into each table. */
  targets: Readonly<Record<string, Form>>;
  /** The columns of a value, where they are not those of our side table. */
  slots?: readonly Slot[];
}

/** What queries need of a table, whether it is ours or another application's. */
export interface QueryTable {
  readonly database: Database;
  readonly table: Table;
  readonly layout: Pick<Layout, 'name' | 'key' | 'fields'>;
  readonly cells: Cells;
  readonly id: Fragment;
  readonly label: Slot;
  /** Whether its key is worked out from a whole row, and so too dear to sort by for no reason. */
  readonly isKeyless?: boolean;
  /** All that a subquery must pass on for `selectionOf` to work. */
  allOf(alias: string): Fragment;
  /** The columns that make a row. */
  selectionOf(alias: string): Fragment;
  rowOf(found: SqlRow): Row;
  sideOf(owner: string, path: readonly string[], alias: string): Side;
  /** A text as the column that is searched would have it. */
  searchForm(text: string): string;
  /** About how many rows match, where that is so many that a count would take long. `matching` starts with `from`. */
  estimate?(query: StoreQuery, matching: Fragment): Promise<number | undefined>;
}

/** A slot as it is compared and joined. */
export const identityOf = ({ name, native }: Slot, of?: string): Fragment =>
  of === undefined ? sql.id(name) : (native?.identity(of) ?? sql.id(of, name));

export const valueOf = ({ name, native }: Slot, of: string): Fragment =>
  native?.value(of) ?? sql.id(of, name);

export const columnList = (form: Form, of?: string): Fragment =>
  sql.join(slotsOf(form).map((slot) => identityOf(slot, of)));
