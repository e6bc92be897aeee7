import { sql } from 'kysely';
import { endOf, type Link, type Place, placeAt } from './places.ts';
import { columnList, type Fragment } from './query-table.ts';
import { allOf, named, newSource, type Scope, type Source, where } from './scope.ts';

/** How to read the end of a path: its values, or the record that it refers to. */
export type Reading = (
  | { atPlace: (place: Place) => Fragment }
  | { atRecord: (record: Source, joins: Joins) => Fragment }
) & {
  /** Makes one value of those of a list. Without it, the first is taken. */
  combine?: (values: Fragment) => Fragment;
};

/** The `from` of a query, which grows by a join for each reference that its values lie behind. No row is repeated. */
export class Joins {
  readonly scope: Scope;
  readonly #parts: Fragment[];
  readonly #joined = new Map<string, Source>();

  constructor(scope: Scope, first: Fragment) {
    this.scope = scope;
    this.#parts = [first];
  }

  /** Ask for it after all values. */
  get clause(): Fragment {
    return sql`from ${sql.join(this.#parts, sql` left join `)}`;
  }

  add(table: Fragment, tests: readonly Fragment[]): void {
    this.#parts.push(sql`${table} on ${allOf(tests)}`);
  }

  /** What lies at the end of a path from one of its rows. */
  valueAt(source: Source, path: readonly string[], reading: Reading): Fragment {
    if (path.length === 0 && 'atRecord' in reading) return reading.atRecord(source, this);
    const place = placeAt(this.scope, source, path);
    if (!place.side) return this.#valueFrom(place, reading);
    const { from, match, tests } = place.side;
    const side = new Joins(this.scope, from);
    const value = side.#valueFrom(place, reading);
    const rows = sql`${side.clause} ${where([...(match ? [sql`(${match.theirs}) = (${match.own})`] : []), ...tests])}`;
    return place.isMany && reading.combine
      ? sql`(select ${reading.combine(value)} ${rows})`
      : sql`(select ${value} ${rows} limit 1)`;
  }

  #valueFrom(place: Place, reading: Reading): Fragment {
    if (place.rest.length === 0 && 'atPlace' in reading) return reading.atPlace(place);
    const links = this.#linksOfOneType(place);
    if (links.length === 0) return sql`null`;
    if (links.length === 1) return this.valueAt(this.#join(place, links[0]!), place.rest, reading);
    // A mixed reference may lead into more tables than one query can join.
    const values = links.map((link) => {
      const record = newSource(this.scope, link.target);
      const own = new Joins(this.scope, named(record));
      const value = own.valueAt(record, place.rest, reading);
      return sql`(select ${value} ${own.clause} ${where(this.#isReferredTo(record, place, link))})`;
    });
    return sql`coalesce(${sql.join(values)})`;
  }

  /** Another table may have a namesake of a field, whose values could not stand in one column with its own. */
  #linksOfOneType({ links, rest }: Place): Link[] {
    if (links.length <= 1) return links;
    const types = links.map(({ target }) => {
      const { column, side } = endOf(this.scope, newSource(this.scope, target), rest);
      return `${column.type} ${side !== undefined} ${column.type === 'reference' ? column.target : ''}`;
    });
    return links.filter((_, index) => types[index] === types[0]);
  }

  #join(place: Place, link: Link): Source {
    const id = JSON.stringify([place.alias, place.path, link.target]);
    const known = this.#joined.get(id);
    if (known) return known;
    const record = newSource(this.scope, link.target);
    this.#joined.set(id, record);
    this.add(named(record), this.#isReferredTo(record, place, link));
    return record;
  }

  #isReferredTo(record: Source, { alias }: Place, { form }: Link): Fragment[] {
    return [
      sql`(${columnList(record.table.layout.key, record.alias)}) = (${columnList(form, alias)})`,
      ...this.scope.testsOf(record),
    ];
  }
}
