/** Tests of one value. A value of the question that the cell could not hold matches nothing. */
import { sql } from 'kysely';
import type { Condition, Stored } from '../../../data/store.ts';
import { fold } from '../../../model/text/fold.ts';
import { decimalText } from '../../../model/values/decimal-text.ts';
import { decimalKey } from '../decimal-key.ts';
import type { Cell } from './places.ts';
import { type Fragment, identityOf, type QueryTable } from './query-table.ts';

type Comparison = Extract<Condition, { test: 'lt' | 'lte' | 'gt' | 'gte' }>;

const operators = { lt: sql`<`, lte: sql`<=`, gt: sql`>`, gte: sql`>=` };

function decimalOf(value: Stored): string | undefined {
  const isNumeric = typeof value === 'string' || typeof value === 'number' || typeof value === 'bigint';
  return isNumeric ? decimalText(value) : undefined;
}

const asHeld = ({ isNested }: Cell, value: Stored): Stored =>
  isNested && (typeof value === 'boolean' || value instanceof Date) ? Number(value) : value;

export function isOneOf({ cells }: QueryTable, cell: Cell, values: readonly Stored[]): Fragment {
  const { type, value, native } = cell;
  const held =
    type === 'decimal'
      ? values.flatMap((each) => decimalOf(each) ?? [])
      : values.map((each) => asHeld(cell, each));
  if (native) return cells.isAmong(identityOf(native.slot, native.alias), native.slot, held);
  return type === 'decimal' && cell.sortKey
    ? cells.isAmong(cell.sortKey, { name: '', type: 'string' }, (held as string[]).map(decimalKey))
    : cells.isAmong(value, { name: '', type }, held);
}

export function compares(table: QueryTable, cell: Cell, { test, value: given }: Comparison): Fragment[] {
  const [{ cells }, operator, value] = [table, operators[test], asHeld(cell, given)];
  const { slot, alias } = cell.native ?? {};
  const [native] = (slot?.native!.isOrdered && cells.write(slot, value)) || [];
  if (native !== undefined)
    return [sql`${identityOf(slot!, alias)} ${operator} ${cells.parameter(slot!, native)}`];
  if (cell.type === 'decimal') {
    const decimal = decimalOf(value);
    if (decimal === undefined) return [];
    return [sql`${cell.sortKey ?? cell.value} ${operator} ${cell.sortKey ? decimalKey(decimal) : decimal}`];
  }
  if (cell.sortKey)
    return typeof value === 'string' ? [sql`${cell.sortKey} ${operator} ${table.searchForm(value)}`] : [];
  if (cell.type === 'integer' && Number.isFinite(value))
    return [sql`${cell.value} ${operator} cast(${value} as numeric)`];
  const bounds = cells.write({ name: '', type: cell.type }, value) ?? [];
  return bounds.map((bound) => sql`${cell.value} ${operator} ${bound}`);
}

const holds = ({ database }: QueryTable, within: Fragment, needle: string): Fragment =>
  sql`${sql.raw(database.isPostgres ? 'strpos' : 'instr')}(${within}, ${needle}) > 0`;

/** Whether the text that has a sort key contains another. */
export const keyContains = (table: QueryTable, key: Fragment, text: string): Fragment =>
  holds(table, key, table.searchForm(text));

/** Whether a text or day contains a text, or a number is spelled as it. */
export function contains(table: QueryTable, cell: Cell, text: string): Fragment {
  const { type, value } = cell;
  if (type === 'string' && cell.sortKey) return keyContains(table, cell.sortKey, text);
  const needle = fold(text).replaceAll('\0', '');
  if (type === 'day' || type === 'string')
    return holds(table, table.cells.text(value, type) ?? value, needle);
  const spellings =
    type === 'decimal'
      ? [decimalText(needle) ?? null]
      : [Number(needle), ...(/^-?\d+$/.test(needle) ? [BigInt(needle)] : [])];
  return isOneOf(
    table,
    cell,
    spellings.filter((number) => String(number) === needle),
  );
}
