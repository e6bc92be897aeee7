/** Tests of what lies at the end of a path. Each step is a subquery, so no record is found twice. */
import { sql } from 'kysely';
import { type Place, placeAt } from './places.ts';
import { columnList, type Fragment } from './query-table.ts';
import { anyOf, named, newSource, type Scope, type Source, where } from './scope.ts';

/** What is tested at the end of a path: its values, or the record that it refers to. */
type Ending = { atPlace: (place: Place) => Fragment } | { atRecord: (record: Source) => Fragment };

/** Whether some columns equal those of a row that passes tests, in the form that each database plans best. */
function hasMatch(
  scope: Scope,
  own: Fragment,
  theirs: Fragment,
  from: Fragment,
  tests: Fragment[],
): Fragment {
  return scope.isPostgres
    ? sql`exists (select 1 from ${from} ${where([sql`(${theirs}) = (${own})`, ...tests])})`
    : sql`(${own}) in (select ${theirs} from ${from} ${where(tests)})`;
}

/** Whether a record that is referred to at a place passes a test. */
export function refersToOne(scope: Scope, place: Place, test: (record: Source) => Fragment): Fragment {
  return anyOf(
    place.links.map(({ target, form }) => {
      const record = newSource(scope, target);
      const key = columnList(record.table.layout.key, record.alias);
      const tests = [...scope.testsOf(record), test(record)];
      return hasMatch(scope, columnList(form, place.alias), key, named(record), tests);
    }),
  );
}

/** Whether something at the end of a path passes a test. */
export function reaches(scope: Scope, source: Source, path: readonly string[], ending: Ending): Fragment {
  if (path.length === 0 && 'atRecord' in ending) return ending.atRecord(source);
  const place = placeAt(scope, source, path);
  const test =
    place.rest.length === 0 && 'atPlace' in ending
      ? ending.atPlace(place)
      : refersToOne(scope, place, (record) => reaches(scope, record, place.rest, ending));
  if (!place.side) return test;
  const { from, match, tests } = place.side;
  return match
    ? hasMatch(scope, match.own, match.theirs, from, [...tests, test])
    : sql`exists (select 1 from ${from} ${where([...tests, test])})`;
}
