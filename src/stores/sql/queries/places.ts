/** Where in the tables a path leads. */
import { sql } from 'kysely';
import { firstLeg } from '../../../data/legs.ts';
import { itemColumn } from '../../../data/records/stored-values.ts';
import type { Column } from '../../../data/store.ts';
import { type Form, isJson, namesOf, type Slot, type SlotType } from '../layout.ts';
import type { Fragment } from '../sql-table.ts';
import type { Scope, Source } from './scope.ts';

/** A value within a statement. */
export interface Cell {
  type: SlotType;
  value: Fragment;
  /** What text is ordered by, and a decimal that the database holds as text. */
  sortKey?: Fragment;
  /** Whether it is of the side table, which holds days as text, and booleans and instants as numbers. */
  isNested?: boolean;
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
  isNested: boolean;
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

const labelSlot: Slot = { name: 'bp_label', type: 'string', keyName: 'bp_sort' };

function findPlace(scope: Scope, owner: Source, path: readonly string[]): Place | undefined {
  const { table, layout } = owner.table;
  const along = path.length > 0 ? firstLeg(table, path)?.along : [];
  if (!along) return undefined;
  const column: Column = along.length > 0 ? itemColumn(along.at(-1)!) : { type: 'string' };
  const field = path.length > 0 ? layout.fields[path[0]!]! : { form: labelSlot };
  const isNested = isJson(field);
  const alias = isNested ? scope.newAlias() : owner.alias;
  const rest = path.slice(along.length);

  const declared = column.type === 'reference' ? column.target : undefined;
  const isMixed = column.type === 'any' || (column.type === 'reference' && column.mixed);
  const forms = isNested ? layout.targets : declared ? { [declared]: field.form } : {};
  const links = Object.entries(forms)
    .map(([target, form]) => ({ target, form }))
    .filter(({ target }) => isMixed || target === declared)
    .filter(({ target }) => findPlace(scope, { table: scope.tableNamed(target), alias }, rest))
    .toSorted((a, b) => Number(b.target === declared) - Number(a.target === declared));
  if (rest.length > 0 && links.length === 0) return undefined;

  const slots = isNested ? (sideSlots[column.type] ?? []) : declared ? [] : [field.form as Slot];
  return {
    owner,
    path: path.slice(0, along.length),
    column,
    alias,
    isNested,
    isMany: column.type === 'any' || along.some(({ type }) => type === 'list'),
    cells: slots.map(({ name, type, keyName }) => ({
      type,
      value: sql.id(alias, name),
      sortKey: keyName ? sql.id(alias, keyName) : undefined,
      isNested,
    })),
    links,
    rest,
  };
}

export function placeAt(scope: Scope, owner: Source, path: readonly string[]): Place {
  const place = findPlace(scope, owner, path);
  if (!place) throw new Error(`${owner.table.layout.name} stores nothing at \`${path.join('.')}\`.`);
  return place;
}

/** Where a path ends, which tells the types of its values. A mixed reference is followed into its declared table. */
export function endOf(scope: Scope, owner: Source, path: readonly string[]): Place {
  const place = placeAt(scope, owner, path);
  if (place.rest.length === 0) return place;
  return endOf(scope, { table: scope.tableNamed(place.links[0]!.target), alias: '' }, place.rest);
}

export function isFilled({ isNested, cells: [cell], links: [link], alias }: Place): Fragment {
  if (isNested) return sql`${sql.id(alias, 'path')} is not null`;
  if (!cell) return sql`${sql.id(alias, namesOf(link!.form)[0]!)} is not null`;
  return cell.type === 'string' ? sql`${cell.value} <> ''` : sql`${cell.value} is not null`;
}
