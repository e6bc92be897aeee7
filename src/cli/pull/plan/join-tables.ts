import type { ForeignKeyInfo, TableInfo } from '../../../stores/sql/foreign/schema/description.ts';
import { columnCalled, fillsItself, isTimestamp } from './columns.ts';
import { keyOf } from './keys.ts';
import { singular, wordsOf } from './names.ts';
import type { JoinTable } from './plan.ts';

/** Whether its rows say no more than that two records belong together. */
function holdsOnlyPairs(table: TableInfo): boolean {
  const [first, second, third] = table.foreignKeys;
  if (table.isView || !first || !second || third || !table.columns.every(({ may }) => may.read)) return false;
  const pair = [...first.columns, ...second.columns];
  if (new Set(pair).size < pair.length) return false;
  const keys = [table.primaryKey ?? [], table.uniques].flat();
  const isKeyWithin = (names: readonly string[]): boolean =>
    keys.some(({ columns }) => columns.every((name) => names.includes(name)));
  if (isKeyWithin(first.columns) || isKeyWithin(second.columns)) return false;
  const others = table.columns.filter(({ name }) => !pair.includes(name));
  if (!others.every((column) => fillsItself(column) || (isTimestamp(column) && !column.isRequired)))
    return false;
  if (isKeyWithin(pair) || others.length === 0) return true;
  // Where a pair may come twice, its other columns may be what tells two events apart.
  return (
    pair.every((name) => columnCalled(table, name).isRequired) &&
    others.every((column) => isKeyWithin([column.name]) || isTimestamp(column))
  );
}

/** The tables among `candidates` that join two of `chosen`, and become lists. */
export function joinTablesOf(candidates: readonly TableInfo[], chosen: readonly TableInfo[]): JoinTable[] {
  const referredTo = new Set(chosen.flatMap(({ foreignKeys }) => foreignKeys.map(({ target }) => target)));
  const ends = new Map(
    chosen.filter((table) => keyOf(table).columns.length > 0).map((table) => [table.id, table]),
  );
  const isUsable = ({ target, targetColumns }: ForeignKeyInfo): boolean =>
    ends.has(target) && targetColumns.every((name) => columnCalled(ends.get(target)!, name).may.read);
  return candidates
    .filter(
      (table) => !referredTo.has(table.id) && holdsOnlyPairs(table) && table.foreignKeys.every(isUsable),
    )
    .map((table) => {
      // The list goes to the table that the name starts with: `film_actor` gives a film its actors.
      const namedFirst = ({ target }: ForeignKeyInfo): number => {
        const start = singular(wordsOf(ends.get(target)!.name)).join('');
        return wordsOf(table.name).join('').startsWith(start) ? start.length : 0;
      };
      const place = ({ columns }: ForeignKeyInfo): number =>
        table.columns.indexOf(columnCalled(table, columns[0]!));
      const [from, to] = [...table.foreignKeys].sort(
        (a, b) => namedFirst(b) - namedFirst(a) || place(a) - place(b),
      );
      return { table, from: from!, to: to! };
    });
}
