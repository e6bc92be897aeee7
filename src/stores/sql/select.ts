import { sql } from 'kysely';
import { addressIn, columnsAlong, itemColumn } from '../../data/records/stored-values.ts';
import type { Column, Condition, Page, Stored, StoreQuery } from '../../data/store.ts';
import { fold } from '../../model/text/fold.ts';
import { orderedPart, sortKey } from './cells.ts';
import { type Form, isJson, namesOf, ownerForm, sideTable, type Slot } from './layout.ts';
import { columnList, type Fragment, type SqlTable, valueColumns } from './sql-table.ts';

/** Where the value at a path is found: in columns of the row `r` or, where `path` is set, of its rows `v` in the side table. */
interface Place {
  column: Column;
  of: 'r' | 'v';
  /** One for each type that the value may have. */
  slots: Slot[];
  references: [target: string, form: Form][];
  path?: string;
}

const anyOf = (tests: Fragment[]): Fragment =>
  tests.length > 0 ? sql`(${sql.join(tests, sql` or `)})` : sql`1 = 0`;

const operators = { lt: '<', lte: '<=', gt: '>', gte: '>=' };

const sideSlots: Slot[] = [
  { name: 'text', type: valueColumns.text, keyName: 'sort' },
  { name: 'number', type: valueColumns.number },
  { name: 'big', type: valueColumns.big },
];

const sideSlotFor: Partial<Record<Column['type'], Slot[]>> = {
  string: [sideSlots[0]!],
  day: [{ name: 'text', type: 'string' }],
  number: [sideSlots[1]!],
  boolean: [sideSlots[1]!],
  instant: [sideSlots[1]!],
  bigint: [sideSlots[2]!],
  any: sideSlots,
};

/** Turns a query into SQL. */
class Select {
  readonly #from: SqlTable;
  readonly #tableNamed: (name: string) => SqlTable;

  constructor(from: SqlTable, tableNamed: (name: string) => SqlTable) {
    this.#from = from;
    this.#tableNamed = tableNamed;
  }

  where({ filter = [], search }: StoreQuery): Fragment {
    const tests = filter.map((condition) => this.#condition(condition));
    if (search?.text)
      tests.push(
        anyOf(
          [[], ...search.paths].map((path) =>
            this.#condition({ path, test: 'contains', value: search.text }),
          ),
        ),
      );
    return tests.length > 0 ? sql`where ${sql.join(tests, sql` and `)}` : sql``;
  }

  order({ sort = [] }: StoreQuery): Fragment {
    const terms = sort.flatMap(({ path, descending }) => {
      const place = this.#place(path);
      const labels = place.references.map(([name, form]) => {
        const target = this.#tableNamed(name);
        return sql`(select ${orderedPart(sql`t.bp_sort`)} from ${target.id} t where (${columnList(target.layout.key, 't')}) = (${columnList(form, place.of)}))`;
      });
      const values = place.slots.map((slot) =>
        slot.keyName ? orderedPart(sql.id(place.of, slot.keyName)) : sql.id(place.of, slot.name),
      );
      if (labels.length > 0) values.push(labels.length > 1 ? sql`coalesce(${sql.join(labels)})` : labels[0]!);
      // A key is never null, and saying where nulls go would keep PostgreSQL from using its index.
      const isKey = path.length === 1 && this.#from.table.key.includes(path[0]!) && !place.slots[0]?.keyName;
      const direction = sql.raw(
        (descending ? 'desc' : 'asc') +
          (isKey && labels.length === 0 ? '' : descending ? ' nulls last' : ' nulls first'),
      );
      return values.map(
        (value) =>
          sql`${place.path ? sql`(select ${value} ${this.#sideRows(place)} limit 1)` : value} ${direction}`,
      );
    });
    return sql.join([...terms, columnList(this.#from.layout.key, 'r')]);
  }

  #place(path: readonly string[]): Place {
    const { table, layout } = this.#from;
    if (path.length === 0)
      return {
        column: { type: 'string' },
        of: 'r',
        slots: [{ name: 'bp_label', type: 'string', keyName: 'bp_sort' }],
        references: [],
      };
    const along = columnsAlong(table, path);
    if (!along) throw new Error(`${table.name} stores nothing at \`${path.join('.')}\`.`);
    const [column, field] = [itemColumn(along.at(-1)!), layout.fields[path[0]!]!];
    if (!isJson(field))
      return {
        column,
        of: 'r',
        slots: field.target ? [] : [field.form as Slot],
        references: field.target ? [[field.target, field.form]] : [],
      };
    const mayLeadTo = (name: string): boolean =>
      column.type === 'any' || (column.type === 'reference' && (column.mixed || column.target === name));
    return {
      column,
      of: 'v',
      path: path.join('.'),
      slots: sideSlotFor[column.type] ?? [],
      references: Object.entries(layout.targets).filter(([name]) => mayLeadTo(name)),
    };
  }

  #sideRows({ path }: Place): Fragment {
    const { layout } = this.#from;
    return sql`from ${sql.id(sideTable(layout))} v where (${columnList(ownerForm(layout), 'v')}) = (${columnList(layout.key, 'r')}) and v.path = ${path}`;
  }

  /** Whether the row has a value at the place that passes a test. */
  #has(place: Place, test: Fragment): Fragment {
    if (!place.path) return test;
    const { layout } = this.#from;
    return sql`(${columnList(layout.key, 'r')}) in (select ${columnList(ownerForm(layout), 'v')} from ${sql.id(sideTable(layout))} v where v.path = ${place.path} and ${test})`;
  }

  #isFilled(place: Place): Fragment {
    if (place.path) return sql`exists (select 1 ${this.#sideRows(place)})`;
    const [slot] = place.slots;
    const column = sql.id('r', slot?.name ?? namesOf(place.references[0]![1])[0]!);
    return slot?.type === 'string' ? sql`coalesce(${column}, '') <> ''` : sql`${column} is not null`;
  }

  #condition(condition: Condition): Fragment {
    const place = this.#place(condition.path);
    const { of, slots, references, column } = place;
    const from = this.#from;
    // The side table holds booleans and instants as numbers.
    const cell = (value: Stored): Stored =>
      of === 'v' && (typeof value === 'boolean' || value instanceof Date) ? Number(value) : value;
    if (condition.test === 'empty')
      return condition.value ? sql`not (${this.#isFilled(place)})` : this.#isFilled(place);
    if (condition.test === 'contains') return this.#has(place, this.#contains(place, condition.value));
    if (condition.test === 'in') {
      const present = condition.values.filter((value) => value !== null);
      const keysIn = (target: string): Stored[] =>
        present
          .map((value) => addressIn(value, column))
          .flatMap((address) => (address?.table === target ? [address.key] : []));
      const matches = anyOf([
        ...slots.map((slot) => from.isIn(slot, present.map(cell), of)),
        ...references.map(([target, form]) => from.isIn(form, keysIn(target), of)),
      ]);
      return anyOf([
        this.#has(place, matches),
        ...(present.length < condition.values.length ? [sql`not (${this.#isFilled(place)})`] : []),
      ]);
    }
    const operator = sql.raw(operators[condition.test]);
    const value = cell(condition.value);
    const tests = [
      ...slots,
      ...references.flatMap(([, form]) => (Array.isArray(form) ? [] : [form])),
    ].flatMap((slot) => {
      if (slot.keyName)
        return typeof value === 'string'
          ? [sql`${sql.id(of, slot.keyName)} ${operator} ${sortKey(value) ?? ''}`]
          : [];
      if (slot.type === 'integer' && Number.isFinite(value))
        return [sql`${sql.id(of, slot.name)} ${operator} cast(${value} as numeric)`];
      return (from.cells.write(slot, value) ?? []).map(
        (bound) => sql`${sql.id(of, slot.name)} ${operator} ${bound}`,
      );
    });
    return this.#has(place, anyOf(tests));
  }

  #contains({ of, slots, references, column }: Place, text: string): Fragment {
    const from = this.#from;
    const holds = (within: Fragment, needle = sortKey(text) ?? ''): Fragment =>
      sql`${sql.raw(from.database.isPostgres ? 'strpos' : 'instr')}(${within}, ${needle}) > 0`;
    const needle = fold(text).replaceAll('\0', '');
    const numbers = [Number(needle), ...(/^-?\d+$/.test(needle) ? [BigInt(needle)] : [])].filter(
      (number) => String(number) === needle,
    );
    const inSlot = (slot: Slot): Fragment[] => {
      if (slot.keyName) return [holds(sql.id(of, slot.keyName))];
      const cell = sql.id(of, slot.name);
      if (column.type === 'day') return [holds(from.cells.text(cell, slot.type) ?? cell, needle)];
      return column.type === 'boolean' || column.type === 'instant' ? [] : [from.isIn(slot, numbers, of)];
    };
    const inLabel = ([name, form]: [string, Form]): Fragment => {
      const target = this.#tableNamed(name);
      return sql`(${columnList(form, of)}) in (select ${columnList(target.layout.key, 't')} from ${target.id} t where ${holds(sql`t.bp_sort`)})`;
    };
    return anyOf([...slots.flatMap(inSlot), ...references.map(inLabel)]);
  }
}

export async function find(
  from: SqlTable,
  query: StoreQuery,
  tableNamed: (name: string) => SqlTable,
): Promise<Page> {
  const select = new Select(from, tableNamed);
  const matching = sql`from ${from.id} r ${select.where(query)}`;
  const { offset = 0, limit = Number.MAX_SAFE_INTEGER } = query;
  const found =
    limit === 0
      ? []
      : await from.database.run(
          sql`select ${from.selection} ${matching} order by ${select.order(query)} limit ${limit} offset ${offset}`,
        );
  const isLastPage = found.length < limit && (found.length > 0 || offset === 0);
  const total = isLastPage
    ? offset + found.length
    : Number((await from.database.run(sql`select count(*) as total ${matching}`))[0]!.total);
  return { rows: found.map((row) => from.rowOf(row)), total };
}
