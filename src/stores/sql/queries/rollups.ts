/** A figure over the records that refer to one. */
import { sql } from 'kysely';
import type { StoreRollup } from '../../../data/store-query.ts';
import { namesOf, renamed, slotsOf } from '../layout.ts';
import { type Figure, figureCell, Figures } from './figures.ts';
import { Joins } from './joins.ts';
import { type Cell, placeAt } from './places.ts';
import { columnList, type Fragment, identityOf } from './query-table.ts';
import { reaches } from './reach.ts';
import { anyOf, named, newSource, type Scope, type Source, where } from './scope.ts';

function figureOver(scope: Scope, rollup: StoreRollup): { referrer: Source; figure: Figure; from: Fragment } {
  const referrer = newSource(scope, rollup.table);
  const joins = new Joins(scope, named(referrer));
  const figure = new Figures(joins, referrer).of(rollup);
  return { referrer, figure, from: joins.clause };
}

/** Keeps SQLite from using an index for a term. It has no statistics to tell it when that is slower. */
const unindexed = (scope: Scope, term: Fragment): Fragment => (scope.isPostgres ? term : sql`+(${term})`);

/** Takes the figure for one record after another, by the index of the reference. */
export function rollupOf(scope: Scope, record: Source, rollup: StoreRollup): Cell {
  const { referrer, figure, from } = figureOver(scope, rollup);
  const { name, key } = record.table.layout;
  const refers = reaches(scope, referrer, rollup.by, {
    atPlace: ({ links, alias }) =>
      anyOf(
        links
          .filter(({ target }) => target === name)
          .map(({ form }) => sql`(${columnList(form, alias)}) = (${columnList(key, record.alias)})`),
      ),
  });
  // By the index of a filtered field, SQLite would walk the same rows again for each record.
  const others = scope.testsOf(referrer, rollup.filter).map((test) => unindexed(scope, test));
  const tests = [refers, ...others];
  return figureCell(figure, sql`(select ${figure.value} ${from} ${where(tests)})`, scope.isPostgres);
}

/** Takes the figure for all records in one pass, and joins it. Undefined where the reference is not a plain field. */
export function joinedRollupOf(joins: Joins, record: Source, rollup: StoreRollup): Cell | undefined {
  const { scope } = joins;
  const { referrer, figure, from } = figureOver(scope, rollup);
  const { side, rest, links } = placeAt(scope, referrer, rollup.by);
  const { name, key } = record.table.layout;
  if (side || rest.length > 0 || links[0]?.target !== name) return undefined;
  const { form } = links[0];
  const [alias, joined] = [scope.newAlias(), renamed(form, 'bp_to')];
  const columns = slotsOf(form).map((slot) => identityOf(slot, referrer.alias));
  const reference = sql.join(namesOf(joined).map((as, index) => sql`${columns[index]} as ${sql.id(as)}`));
  const tests = scope.testsOf(referrer, rollup.filter);
  const groups = columns.map((column) => unindexed(scope, column));
  joins.add(
    sql`(select ${reference}, ${figure.value} as bp_figure ${from} ${where(tests)} group by ${sql.join(groups)}) ${sql.id(alias)}`,
    [sql`(${columnList(joined, alias)}) = (${columnList(key, record.alias)})`],
  );
  return figureCell(figure, sql.id(alias, 'bp_figure'), scope.isPostgres);
}
