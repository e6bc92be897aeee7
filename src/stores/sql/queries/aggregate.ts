import { sql } from 'kysely';
import type {
  Measure,
  StoreAggregate,
  StoreGroup,
  StoreRollup,
  TimeUnit,
} from '../../../data/store-query.ts';
import type { Column, Stored } from '../../../data/store.ts';
import { daysIn } from '../../../model/values/periods.ts';
import type { SqlRow } from '../database.ts';
import { decimalOfKey } from '../decimal-key.ts';
import { type Form, renamed, type Slot, slotsOf, type SlotType } from '../layout.ts';
import { criteriaTests, scopeOf } from './conditions.ts';
import { figureCell, Figures } from './figures.ts';
import { Joins } from './joins.ts';
import { periodsIn } from './periods.ts';
import { endOf, type Place } from './places.ts';
import { type Fragment, type QueryTable, valueOf } from './query-table.ts';
import { rollupOf } from './rollups.ts';
import { named, type Scope, type Source, where } from './scope.ts';

type Read = (row: SqlRow) => Stored;

/** Undoes what the side table does to booleans and instants, and an exact sum to bigints. */
function asDeclared(value: Stored, column: Column | undefined): Stored {
  if (value === null) return null;
  if (column?.type === 'instant') return new Date(value as number | Date);
  if (column?.type === 'bigint') return BigInt(value as string | bigint);
  return column?.type === 'boolean' ? Boolean(value) : value;
}

const fromSortKey =
  (read: Read): Read =>
  (row) => {
    const key = read(row) as string | null;
    return key && decimalOfKey(key);
  };

/** Builds an inner query with a row for each record, and an outer one that groups those. */
class Grouping {
  readonly #scope: Scope;
  readonly #source: Source;
  readonly #joins: Joins;
  readonly #inner: Fragment[] = [sql`1`];
  readonly #outer: Fragment[] = [sql`count(*)`];
  readonly #groups: Fragment[] = [];

  constructor(scope: Scope, source: Source) {
    this.#scope = scope;
    this.#source = source;
    this.#joins = new Joins(scope, named(source));
  }

  byValue(path: readonly string[]): Read {
    const { column, cells, links } = endOf(this.#scope, this.#source, path);
    if (column.type === 'any' || (column.type === 'reference' && column.mixed))
      return this.#read(
        this.#select(
          this.#group(path, (place) => this.#jsonAt(place)),
          'json',
        ),
      );
    if (column.type === 'reference') {
      const form = renamed(links[0]!.form, `key${this.#outer.length}`);
      for (const [index, { name, type }] of slotsOf(form).entries()) {
        const part = ({ alias, links: [link] }: Place): Fragment =>
          valueOf(slotsOf(link!.form)[index]!, alias);
        this.#select(this.#group(path, part), type, name);
      }
      return this.#read(form);
    }
    if (cells.length === 0) throw this.#cannotGroup(path);
    const { type, isNested } = cells[0]!;
    const group = this.#group(path, ({ cells: [cell] }) =>
      type === 'string' ? sql`nullif(${cell!.value}, '')` : cell!.value,
    );
    return this.#read(this.#select(group, isNested && type === 'decimal' ? 'string' : type), column);
  }

  byRollup(rollup: StoreRollup): Read {
    const { value, type, sortKey } = rollupOf(this.#scope, this.#source, rollup);
    const group = this.#carry(value);
    this.#groups.push(group);
    const measured = rollup.kind === 'count' || rollup.kind === 'average' ? undefined : rollup.path;
    const referrer = { table: this.#scope.tableNamed(rollup.table), alias: '' };
    const read = this.#read(
      this.#select(group, type),
      measured && endOf(this.#scope, referrer, measured).column,
    );
    return sortKey === value ? fromSortKey(read) : read;
  }

  byPeriod(path: readonly string[], unit: TimeUnit, zone: string): Read {
    const { column } = endOf(this.#scope, this.#source, path);
    if (!['instant', 'day', 'string'].includes(column.type)) throw this.#cannotGroup(path);
    const periods = periodsIn(this.#scope.isPostgres, unit, zone);
    const group = this.#group(path, ({ cells }) => periods.of(cells[0]!, column));
    return this.#read(this.#select(periods.nameOf(group), 'string'));
  }

  measure(measure: Measure): Read {
    const figure = new Figures(this.#joins, this.#source, (value) => this.#carry(value)).of(measure);
    const { value, type } = figureCell(figure, figure.value, this.#scope.isPostgres);
    const column =
      measure.kind === 'count' ? undefined : endOf(this.#scope, this.#source, measure.path!).column;
    const read = this.#read(this.#select(value, type), column);
    return figure.isSortKey ? fromSortKey(read) : read;
  }

  statement(tests: readonly Fragment[], limit: number): Fragment {
    const records = sql`select ${sql.join(this.#inner)} ${this.#joins.clause} ${where(tests)}`;
    const groups = this.#groups.length > 0 ? sql`group by ${sql.join(this.#groups)}` : sql``;
    // If PostgreSQL saw the limit, it would sort the records to have the first groups early, which takes far longer.
    return sql`with bp_groups as materialized (select ${sql.join(this.#outer)} from (${records}) records ${groups}) select * from bp_groups limit ${this.#groups.length > 0 ? limit : 1}`;
  }

  /** Hands a value of each record to the outer query. */
  #carry(value: Fragment): Fragment {
    const name = `value${this.#inner.length}`;
    this.#inner.push(sql`${value} as ${sql.id(name)}`);
    return sql.id('records', name);
  }

  #group(path: readonly string[], atPlace: (place: Place) => Fragment): Fragment {
    const group = this.#carry(this.#joins.valueAt(this.#source, path, { atPlace }));
    this.#groups.push(group);
    return group;
  }

  #select(value: Fragment, type: SlotType, name = `result${this.#outer.length}`): Slot {
    this.#outer.push(sql`${this.#source.table.cells.text(value, type) ?? value} as ${sql.id(name)}`);
    return { name, type };
  }

  #read(form: Form, column?: Column): Read {
    return (row) => asDeclared(this.#source.table.cells.read(form, row), column);
  }

  /** The side table does not tell which of several types a value had, so this is read from the field itself. */
  #jsonAt({ owner, path: [field, ...within] }: Place): Fragment {
    const column = valueOf(slotsOf(owner.table.layout.fields[field!]!.form)[0]!, owner.alias);
    const steps = within.map((name) =>
      this.#scope.isPostgres ? sql`cast(${name} as text)` : sql`${`$.${JSON.stringify(name)}`}`,
    );
    return sql`cast(${sql.join([column, ...steps], sql` -> `)} as text)`;
  }

  #cannotGroup(path: readonly string[]): Error {
    return new Error(`${this.#source.table.layout.name} cannot be grouped so by \`${path.join('.')}\`.`);
  }
}

export async function aggregate(
  table: QueryTable,
  query: StoreAggregate,
  tableNamed: Scope['tableNamed'],
): Promise<StoreGroup[]> {
  const { timeZone = 'UTC', limit } = query;
  // This refuses an unknown zone as every store does.
  daysIn(timeZone);
  const scope = scopeOf(table, query, tableNamed);
  const source = { table, alias: 'r' };
  const grouping = new Grouping(scope, source);
  const by = query.by.map(({ path, rollup, unit }) => {
    if (rollup) return grouping.byRollup(rollup);
    return unit ? grouping.byPeriod(path, unit, timeZone) : grouping.byValue(path);
  });
  const values = query.measures.map((measure) => grouping.measure(measure));
  const rows = await table.database.run(grouping.statement(criteriaTests(scope, source, query), limit));
  return rows.map((row) => ({ by: by.map((read) => read(row)), values: values.map((read) => read(row)) }));
}
