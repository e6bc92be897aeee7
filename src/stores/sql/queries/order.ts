/** The `order by` of a query. */
import { sql } from 'kysely';
import type { Operand, StoreQuery, StoreRollup } from '../../../data/store-query.ts';
import { orderedPart } from '../cells.ts';
import { namesOf } from '../layout.ts';
import type { Fragment } from '../sql-table.ts';
import type { Joins } from './joins.ts';
import { type Cell, endOf } from './places.ts';
import { joinedRollupOf, rollupOf } from './rollups.ts';
import type { Source } from './scope.ts';

/** One value to order by. */
export interface Term {
  value: Fragment;
  direction: Fragment;
}

const orderOfCell = ({ value, sortKey }: Cell): Fragment => sortKey ?? value;

function rollupTerm(
  joins: Joins,
  source: Source,
  { path, rollup }: Operand & { rollup: StoreRollup },
  isWholeTable: boolean,
): Fragment {
  return joins.valueAt(source, path, {
    atRecord(record, within) {
      const inOnePass = isWholeTable && within === joins;
      const joined = inOnePass ? joinedRollupOf(joins, record, rollup) : undefined;
      const term = orderOfCell(joined ?? rollupOf(joins.scope, record, rollup));
      if (record === source) return term;
      const key = sql.id(record.alias, namesOf(record.table.layout.key)[0]!);
      return sql`case when ${key} is not null then ${term} end`;
    },
  });
}

/** One term for each type that the value may have. */
function valueTerms(joins: Joins, source: Source, path: readonly string[]): Fragment[] {
  const { cells, links } = endOf(joins.scope, source, path);
  const terms = cells.map((_, index) =>
    joins.valueAt(source, path, {
      atPlace(place) {
        const cell = place.cells[index]!;
        // A record's own text is ordered as its index has it.
        const isOwnText = place.owner === source && cell.type === 'string' && cell.sortKey;
        return isOwnText ? orderedPart(orderOfCell(cell)) : orderOfCell(cell);
      },
    }),
  );
  if (links.length > 0)
    terms.push(joins.valueAt(source, path, { atRecord: ({ alias }) => sql.id(alias, 'bp_sort') }));
  return terms;
}

/** A key is never null, and saying where nulls go would keep PostgreSQL from using its index. */
function isNeverNull({ table: { table } }: Source, { path, rollup }: Operand): boolean {
  if (rollup || path.length !== 1 || !table.key.includes(path[0]!)) return false;
  return !['string', 'reference'].includes(table.columns.get(path[0]!)!.type);
}

export function orderOf(joins: Joins, source: Source, query: StoreQuery): Term[] {
  const { sort = [], filter, search, anyOf } = query;
  const isWholeTable = !filter?.length && !search?.text && !anyOf?.length;
  const terms = sort.flatMap((operand) => {
    const { path, rollup, descending } = operand;
    const values = rollup
      ? [rollupTerm(joins, source, { path, rollup }, isWholeTable)]
      : valueTerms(joins, source, path);
    const nulls = isNeverNull(source, operand) ? '' : descending ? 'nulls last' : 'nulls first';
    const direction = sql.raw(`${descending ? 'desc' : 'asc'} ${nulls}`);
    return values.map((value) => ({ value, direction }));
  });
  const key = namesOf(source.table.layout.key).map((name) => sql.id(source.alias, name));
  return [...terms, ...key.map((value) => ({ value, direction: sql`asc` }))];
}
