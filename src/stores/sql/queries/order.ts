/** The `order by` of a query. */
import { sql } from 'kysely';
import type { Operand, StoreQuery, StoreRollup } from '../../../data/store-query.ts';
import { orderedPart } from '../cells.ts';
import { namesOf } from '../layout.ts';
import { columnList, type Fragment } from '../sql-table.ts';
import type { Joins } from './joins.ts';
import { type Cell, endOf } from './places.ts';
import { joinedRollupOf, rollupOf } from './rollups.ts';
import type { Source } from './scope.ts';

function orderOfCell({ type, value, sortKey }: Cell): Fragment {
  if (!sortKey) return value;
  return type === 'string' ? orderedPart(sortKey) : sortKey;
}

function rollupTerm(
  joins: Joins,
  source: Source,
  { path, rollup }: Operand & { rollup: StoreRollup },
  isWholeTable: boolean,
): Fragment {
  return joins.valueAt(source, path, {
    atRecord(record, within) {
      const inOnePass = isWholeTable && within === joins && joins.scope.isPostgres;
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
    joins.valueAt(source, path, { atPlace: (place) => orderOfCell(place.cells[index]!) }),
  );
  if (links.length > 0)
    terms.push(
      joins.valueAt(source, path, { atRecord: ({ alias }) => orderedPart(sql.id(alias, 'bp_sort')) }),
    );
  return terms;
}

/** A key is never null, and saying where nulls go would keep PostgreSQL from using its index. */
function isNeverNull({ table: { table } }: Source, { path, rollup }: Operand): boolean {
  if (rollup || path.length !== 1 || !table.key.includes(path[0]!)) return false;
  return !['string', 'reference'].includes(table.columns.get(path[0]!)!.type);
}

export function orderOf(joins: Joins, source: Source, query: StoreQuery): Fragment {
  const { sort = [], filter, search, anyOf } = query;
  const isWholeTable = !filter?.length && !search?.text && !anyOf?.length;
  const terms = sort.flatMap((operand) => {
    const { path, rollup, descending } = operand;
    const values = rollup
      ? [rollupTerm(joins, source, { path, rollup }, isWholeTable)]
      : valueTerms(joins, source, path);
    const nulls = isNeverNull(source, operand) ? '' : descending ? 'nulls last' : 'nulls first';
    return values.map((value) => sql`${value} ${sql.raw(`${descending ? 'desc' : 'asc'} ${nulls}`)}`);
  });
  return sql.join([...terms, columnList(source.table.layout.key, source.alias)]);
}
