/** Where in the tables a path leads. */
import { sql } from 'kysely';
import { firstLeg } from '../../../data/legs.ts';
import { itemColumn } from '../../../data/records/stored-values.ts';
import type { Column } from '../../../data/store.ts';
import { type Form, isJson, type Slot, slotsOf, type SlotType } from '../layout.ts';
import { type Fragment, identityOf, type Side, valueOf } from './query-table.ts';
import { allOf, type Scope, type Source } from './scope.ts';

/** A value within a statement. */
export interface Cell {
  type: SlotType;
  value: Fragment;
  /** What text is ordered by, and a decimal that the database holds as text. */
  sortKey?: Fragment;
  /** Whether it is of the side table, which holds days as text, and booleans and instants as numbers. */
  isNested?: boolean;
  /** Where it is of another application's table: its slot, and the name of its row. */
  native?: { slot: Slot; alias: string };
}

/** A reference's columns, and the table that they point into. */
export interface Link {
  target: string;
  form: Form;
}

/** The values at a path up to its first reference: in the columns of a record, or in its rows of the side table. */
export interface Place {
  owner: Source;
  path: readonly string[];
  column: Column;
  /** The name of the row that holds the cells and links. */
  alias: string;
  /** Where that row is not the record's own. */
  side?: Side;
  /** Whether a record may have several values here. */
  isMany: boolean;
  /** One for each type that the value may have. */
  cells: Cell[];
  /** Those in whose table the rest of the path goes on. */
  links: Link[];
  /** What is left of the path behind the reference. */
  rest: readonly string[];
}

const text: Slot = { name: 'text', type: 'string', keyName: 'sort' };
const number: Slot = { name: 'number', type: 'number' };
const big: Slot = { name: 'big', type: 'bigint' };

const sideSlots: Partial<Record<Column['type'], Slot[]>> = {
  string: [text],
  decimal: [{ ...text, type: 'decimal' }],
  day: [{ name: 'text', type: 'string' }],
  number: [number],
  boolean: [number],
  instant: [number],
  bigint: [big],
  any: [text, number, big],
};

export function cellOf(slot: Slot, alias: string, isNested = false): Cell {
  const { type, keyName, native } = slot;
  if (native)
    return { type, value: native.value(alias), sortKey: native.folded?.(alias), native: { slot, alias } };
  return {
    type,
    value: valueOf(slot, alias),
    sortKey: keyName ? sql.id(alias, keyName) : undefined,
    isNested,
  };
}

export const labelOf = ({ table, alias }: Source): Cell => cellOf(table.label, alias);

/** What a cell is ordered by. */
export const orderOfCell = ({ value, sortKey, native }: Cell): Fragment =>
  native ? native.slot.native!.order(native.alias) : (sortKey ?? value);

/** A question leads to something that is not in the database that was asked. */
export class NotStoredError extends Error {}

function findPlace(scope: Scope, owner: Source, path: readonly string[]): Place | undefined {
  const { table, layout } = owner.table;
  const along = path.length > 0 ? firstLeg(table, path)?.along : [];
  if (!along) return undefined;
  const column: Column = along.length > 0 ? itemColumn(along.at(-1)!) : { type: 'string' };
  const field = path.length > 0 ? layout.fields[path[0]!]! : { form: owner.table.label };
  const isNested = isJson(field);
  const alias = isNested ? scope.newAlias() : owner.alias;
  const rest = path.slice(along.length);

  const declared = column.type === 'reference' ? column.target : undefined;
  const isMixed = column.type === 'any' || (column.type === 'reference' && column.mixed);
  const side = isNested ? owner.table.sideOf(owner.alias, path.slice(0, along.length), alias) : undefined;
  const forms = side ? side.targets : declared ? { [declared]: field.form } : {};
  const links = Object.entries(forms)
    .map(([target, form]) => ({ target, form }))
    .filter(({ target }) => isMixed || target === declared)
    .filter(({ target }) => findPlace(scope, { table: scope.tableNamed(target), alias }, rest))
    .toSorted((a, b) => Number(b.target === declared) - Number(a.target === declared));
  if (rest.length > 0 && links.length === 0) return undefined;

  const slots = side ? (side.slots ?? sideSlots[column.type] ?? []) : declared ? [] : [field.form as Slot];
  return {
    owner,
    path: path.slice(0, along.length),
    column,
    alias,
    side,
    isMany: column.type === 'any' || along.some(({ type }) => type === 'list'),
    cells: slots.map((slot) => cellOf(slot, alias, isNested)),
    links,
    rest,
  };
}

export function placeAt(scope: Scope, owner: Source, path: readonly string[]): Place {
  const place = findPlace(scope, owner, path);
  if (!place) throw new NotStoredError(`${owner.table.layout.name} stores nothing at \`${path.join('.')}\`.`);
  return place;
}

/** Where a path ends, which tells the types of its values. A mixed reference is followed into its declared table. */
export function endOf(scope: Scope, owner: Source, path: readonly string[]): Place {
  const place = placeAt(scope, owner, path);
  if (place.rest.length === 0) return place;
  return endOf(scope, { table: scope.tableNamed(place.links[0]!.target), alias: '' }, place.rest);
}

export function isFilled({ side, cells: [cell], links: [link], alias }: Place): Fragment {
  if (side) return sql`${side.mark} is not null`;
  if (!cell) return allOf(slotsOf(link!.form).map((slot) => sql`${identityOf(slot, alias)} is not null`));
  return cell.type === 'string' ? sql`${cell.value} <> ''` : sql`${cell.value} is not null`;
}
