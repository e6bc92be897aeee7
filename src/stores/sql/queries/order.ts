/** The `order by` of a query. */
import { sql } from 'kysely';
import type { Operand, StoreQuery, StoreRollup } from '../../../data/store-query.ts';
import { orderedPart } from '../cells.ts';
import { slotsOf } from '../layout.ts';
import type { Joins } from './joins.ts';
import { endOf, labelOf, orderOfCell } from './places.ts';
import { type Fragment, identityOf } from './query-table.ts';
import { joinedRollupOf, rollupOf } from './rollups.ts';
import type { Source } from './scope.ts';

/** One value to order by. */
export interface Term {
  value: Fragment;
  direction: Fragment;
}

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
      const key = identityOf(slotsOf(record.table.layout.key)[0]!, record.alias);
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
        const isOwnText = place.owner === source && cell.type === 'string' && cell.sortKey && !cell.native;
        return isOwnText ? orderedPart(orderOfCell(cell)) : orderOfCell(cell);
      },
    }),
  );
  if (links.length > 0)
    terms.push(joins.valueAt(source, path, { atRecord: (record) => orderOfCell(labelOf(record)) }));
  return terms;
}

/** Saying where nulls go would keep PostgreSQL from using the index of a key, or one of another application. */
function keepsOrder({ table: { table, layout, label } }: Source, { path, rollup }: Operand): boolean {
  if (rollup || path.length > 1) return false;
  const { form, target } = path.length > 0 ? layout.fields[path[0]!]! : { form: label, target: undefined };
  if (!Array.isArray(form) && form.native) return !target && form.native.keepsOrder;
  if (!table.key.includes(path[0]!)) return false;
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
    const nulls = keepsOrder(source, operand) ? '' : descending ? 'nulls last' : 'nulls first';
    const direction = sql.raw(`${descending ? 'desc' : 'asc'} ${nulls}`);
    return values.map((value) => ({ value, direction }));
  });
  if (terms.length === 0 && source.table.isKeyless) return [];
  const key = slotsOf(source.table.layout.key).map((slot) => identityOf(slot, source.alias));
  return [...terms, ...key.map((value) => ({ value, direction: sql`asc` }))];
}
