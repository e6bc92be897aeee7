import {
  addressIn,
  columnsAlong,
  compareKeys,
  isData,
  isList,
  itemColumn,
} from '../../data/records/stored-values.ts';
import type { Address, Column, Condition, Data, Row, Stored, StoreQuery, Table } from '../../data/store.ts';
import { fold } from '../../model/text/fold.ts';
import { type Key, keyText } from '../../model/values/record-key.ts';

export type LabelFinder = (address: Address) => string | undefined;

type Value = Stored | undefined;

interface Place {
  column: Column;
  /** Whether the path leads through a list. */
  many: boolean;
  read: (row: Row) => Value;
}

function step(value: Value, name: string): Value {
  if (isList(value)) return value.flatMap((item) => step(item, name) ?? null);
  return isData(value) ? value[name] : undefined;
}

function placeAt(table: Table, path: readonly string[]): Place {
  if (path.length === 0) return { column: { type: 'string' }, many: false, read: (row) => row.label };
  const along = columnsAlong(table, path);
  if (!along) throw new Error(`${table.name} stores nothing at \`${path.join('.')}\`.`);
  const [first, ...rest] = path as [string, ...string[]];
  return {
    column: itemColumn(along.at(-1)!),
    many: along.some((column) => column.type === 'list'),
    read: rest.length === 0 ? (row) => row.data[first] : (row) => rest.reduce(step, row.data[first]),
  };
}

function testAt({ many, read }: Place, test: (value: Value) => boolean): (row: Row) => boolean {
  if (!many) return (row) => test(read(row));
  return (row) => {
    const values = read(row);
    return isList(values) && values.some(test);
  };
}

const isEmpty = (value: Value): value is null | undefined | '' =>
  value === null || value === undefined || value === '';

/** A primitive that is equal for equal values. */
function identity(value: Value): unknown {
  if (typeof value !== 'object' || value === null) return value ?? null;
  if (value instanceof Date) return value.getTime();
  return isList(value)
    ? keyText(value as Key)
    : `${(value as Data).$entity as string}/${keyText((value as Data).$key as Key)}`;
}

/** What the user sees of a value: of a reference, the label. */
function shownBy(column: Column, labelAt: LabelFinder): (value: Value) => Value {
  if (column.type !== 'reference' && column.type !== 'any') return (value) => value;
  return (value) => {
    const address = addressIn(value, column);
    return address ? labelAt(address) : value;
  };
}

/** Tells whether a text contains another, or a number is spelled as it. */
function matcher(text: string): (value: Value) => boolean {
  const needle = fold(text);
  const number = String(Number(needle)) === needle ? Number(needle) : undefined;
  // A label is mostly one of the row's own texts, which is then folded only once.
  let [last, verdict] = ['', needle === ''];
  return (value) => {
    if (typeof value === 'number') return value === number;
    if (typeof value !== 'string') return typeof value === 'bigint' && String(value) === needle;
    if (value === last) return verdict;
    last = value;
    return (verdict = fold(value).includes(needle));
  };
}

function textTest(
  place: Place,
  matches: (value: Value) => boolean,
  labelAt: LabelFinder,
): (row: Row) => boolean {
  if (place.column.type !== 'reference') return testAt(place, matches);
  // Many rows refer to few records, so each label is folded once.
  const shown = shownBy(place.column, labelAt);
  const verdicts = new Map<unknown, boolean>();
  return testAt(place, (value) => {
    const id = identity(value);
    if (!verdicts.has(id)) verdicts.set(id, matches(shown(value)));
    return verdicts.get(id)!;
  });
}

function valueOrder(column: Column, locale: string | undefined): (a: Value, b: Value) => number {
  // oxlint-disable-next-line typescript/unbound-method -- a collator's compare is bound already
  const { compare } = new Intl.Collator(locale, { sensitivity: 'base' });
  const isText = column.type !== 'day';
  return (a, b) => {
    if (a === b) return 0;
    if (isEmpty(a) || isEmpty(b)) return Number(!isEmpty(a)) - Number(!isEmpty(b));
    if (isText && typeof a === 'string' && typeof b === 'string') return compare(a, b);
    return a < b ? -1 : a > b ? 1 : 0;
  };
}

function conditionTest(
  table: Table,
  condition: Condition,
  labelAt: LabelFinder,
  locale?: string,
): (row: Row) => boolean {
  const place = placeAt(table, condition.path);
  if (condition.test === 'contains') return textTest(place, matcher(condition.value), labelAt);
  if (condition.test === 'empty') {
    const hasValue = testAt(place, (value) => !isEmpty(value));
    return (row) => hasValue(row) !== condition.value;
  }
  if (condition.test === 'in') {
    const wanted = new Set(condition.values.map(identity));
    return testAt(place, (value) => wanted.has(identity(value)));
  }
  const order = valueOrder(place.column, locale);
  const signs = { lt: [-1], lte: [-1, 0], gt: [1], gte: [1, 0] }[condition.test];
  return testAt(
    place,
    (value) => !isEmpty(value) && signs.includes(Math.sign(order(value, condition.value))),
  );
}

/** Whether a row passes the filter and the search. Undefined where every row does. */
export function rowTest(
  table: Table,
  query: StoreQuery,
  labelAt: LabelFinder,
): ((row: Row) => boolean) | undefined {
  const { filter = [], search } = query;
  const tests = filter.map((condition) => conditionTest(table, condition, labelAt, query.locale));
  if (search?.text) {
    const matches = matcher(search.text);
    const places = [[], ...search.paths].map((path) => textTest(placeAt(table, path), matches, labelAt));
    tests.push((row) => places.some((test) => test(row)));
  }
  return tests.length <= 1 ? tests[0] : (row) => tests.every((test) => test(row));
}

export function rowOrder(
  table: Table,
  { sort = [], locale }: StoreQuery,
  labelAt: LabelFinder,
): (a: Row, b: Row) => number {
  return sort.reduceRight<(a: Row, b: Row) => number>(
    (breakTie, { path, descending }) => {
      const { column, read } = placeAt(table, path);
      const [shown, order, sign] = [
        shownBy(column, labelAt),
        valueOrder(column, locale),
        descending ? -1 : 1,
      ];
      return (a, b) => sign * order(shown(read(a)), shown(read(b))) || breakTie(a, b);
    },
    (a, b) => compareKeys(a.key, b.key),
  );
}

/** The tables whose labels a query may read. */
export function labelTables(table: Table, query: StoreQuery, all: Iterable<string>): Set<string> {
  const paths = [
    ...(query.sort ?? []).map(({ path }) => path),
    ...(query.search?.text ? query.search.paths : []),
    ...(query.filter ?? []).filter(({ test }) => test === 'contains').map(({ path }) => path),
  ];
  const columns = paths.map((path) => placeAt(table, path).column);
  const mayBeAny = columns.some(
    (column) => column.type === 'any' || (column.type === 'reference' && column.mixed),
  );
  return new Set(
    mayBeAny ? all : columns.flatMap((column) => (column.type === 'reference' ? [column.target] : [])),
  );
}
