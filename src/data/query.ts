import type { Path } from '../model/elements/path.ts';
import type { Shape, ValueType } from '../model/facts/shape.ts';
import { itemType, shapeIn, storedValuesOf, unknownType } from '../model/facts/shape.ts';
import { didYouMean } from '../model/text/words.ts';
import type { EntityType } from './catalog.ts';
import type { Encoder } from './records/encode.ts';
import { columnsAlong, isData, itemColumn } from './records/stored-values.ts';
import type { Condition, Stored, StoreQuery } from './store.ts';

/** A value to compare with. A reference is given as the record or as its key. */
export type FilterValue = string | number | bigint | boolean | null | object;

/** Tests of one property. All that are given must hold. */
export interface FilterTests {
  in?: readonly FilterValue[];
  /** Ignores case and accents. On a reference, it looks at the label. */
  contains?: string;
  lt?: FilterValue;
  lte?: FilterValue;
  gt?: FilterValue;
  gte?: FilterValue;
  empty?: boolean;
}

/** A path, with a minus in front for descending order. */
export type SortPath<T> = Path<T> | `-${Path<T>}`;

/**
 * @example
 * { filter: { status: 'draft', total: { gte: 100 } }, sort: ['-due', 'customer'], limit: 20 }
 */
export interface Query<T = object> {
  filter?: { [P in Path<T>]?: FilterTests | FilterValue };
  /** Looks in the label, the key, text properties and the labels of references. */
  search?: string;
  sort?: SortPath<T> | readonly SortPath<T>[];
  offset?: number;
  limit?: number;
}

/** In a sort, the record's label. */
export const labelPath = '$label';

const ranges = ['lt', 'lte', 'gt', 'gte'] as const;
const testNames = ['in', 'contains', 'empty', ...ranges];

function storedPath({ name, shape, table }: EntityType, path: string): string[] {
  const steps = path.split('.');
  if (columnsAlong(table, steps)) return steps;
  const isComputed = shape.members.some((member) => member.name === path);
  const isReference =
    steps.length > 1 && itemColumn(table.columns.get(steps[0]!) ?? { type: 'any' }).type === 'reference';
  const hint = isComputed
    ? ' It is computed, and a query sees only what is stored.'
    : isReference
      ? ' A query cannot look through a reference.'
      : didYouMean(path, table.columns.keys());
  throw new Error(`${name} stores nothing at \`${path}\`.${hint}`);
}

function typeAt(shape: Shape | undefined, [name, ...rest]: readonly string[]): ValueType {
  const type = (shape ? storedValuesOf(shape) : []).find((field) => field.name === name)?.type ?? unknownType;
  return rest.length === 0 ? itemType(type) : typeAt(shapeIn(type), rest);
}

function conditionsFor(entity: EntityType, dotted: string, given: unknown, encoder: Encoder): Condition[] {
  const path = storedPath(entity, dotted);
  const stored = (value: unknown): Stored => encoder.value(value, typeAt(entity.shape, path), dotted);
  if (given === null || given === undefined) return [{ path, test: 'empty', value: true }];
  if (!isData(given)) return [{ path, test: 'in', values: [stored(given)] }];
  const unknown = Object.keys(given).find((name) => !testNames.includes(name));
  if (unknown) throw new Error(`\`${unknown}\` is no test for a filter. Use ${testNames.join(', ')}.`);
  const tests = given as FilterTests;
  const conditions: Condition[] = [];
  if (tests.in) conditions.push({ path, test: 'in', values: tests.in.map(stored) });
  if (tests.contains) conditions.push({ path, test: 'contains', value: tests.contains });
  if (tests.empty !== undefined) conditions.push({ path, test: 'empty', value: tests.empty });
  for (const test of ranges) {
    if (tests[test] !== undefined && tests[test] !== null)
      conditions.push({ path, test, value: stored(tests[test]) });
  }
  return conditions;
}

/** Where a search looks: what is shown as text, also in parts, and the key. */
export function searchPaths(shape: Shape, within: readonly Shape[] = []): string[][] {
  return shape.members.flatMap(({ name, type, stored, marks, options }): string[][] => {
    if (!stored || marks.Hidden || options.widget === 'password' || type.kind === 'list') return [];
    const nested = shapeIn(type);
    if (nested && !nested.entity) {
      const inner =
        nested === shape || within.includes(nested) ? [] : searchPaths(nested, [...within, shape]);
      return inner.map((path) => [name, ...path]);
    }
    const isText =
      type.kind === 'string' || (type.kind === 'enum' && typeof type.options[0]?.value === 'string');
    return isText || nested || shape.entity?.key.includes(name) ? [[name]] : [];
  });
}

/** Checks a query, and turns its paths and values into those of the store. */
export function toStoreQuery(
  entity: EntityType,
  query: Query,
  encoder: Encoder,
  locale: string | undefined,
): StoreQuery {
  const { filter = {}, sort = [], offset, limit } = query;
  for (const [name, count] of Object.entries({ offset, limit })) {
    if (count !== undefined && !(Number.isSafeInteger(count) && count >= 0)) {
      throw new RangeError(`A query's ${name} must be a whole number of 0 or more, not ${count}.`);
    }
  }
  const text = query.search?.trim();
  return {
    filter: Object.entries(filter).flatMap(([path, given]) => conditionsFor(entity, path, given, encoder)),
    search: text ? { text, paths: searchPaths(entity.shape) } : undefined,
    sort: [sort].flat().map((written) => {
      const dotted = written.replace(/^-/, '');
      const path = dotted === labelPath ? [] : storedPath(entity, dotted);
      if (path.length > 0 && !isSortable(entity, path))
        throw new Error(`${entity.name} cannot be sorted by \`${dotted}\`, which is no single value.`);
      return { path, descending: written.startsWith('-') };
    }),
    offset,
    limit,
    locale,
  };
}

export function isSortable({ table }: EntityType, path: readonly string[]): boolean {
  const along = columnsAlong(table, path);
  return (
    along !== undefined &&
    along.every(({ type }) => type !== 'list') &&
    !['part', 'file'].includes(along.at(-1)!.type)
  );
}
