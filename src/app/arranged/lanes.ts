/** The lanes that a board has by a column. */
import type { FilterValue, Query } from '../../data/query.ts';
import { valueText } from '../../model/elements/labels.ts';
import { Refusal } from '../../model/text/language.ts';
import type { ListColumn } from '../lists/list-columns.ts';
import type { Screen } from '../screen/screen.ts';
import { idOf, testsOn, withTests, withValue } from './by-value.ts';
import { noValue, recordAt } from './destinations.ts';
import type { Destination } from './move.ts';
import { laneRecords, maxLanes, targetOf } from './offered.ts';

export interface Lane {
  id: string;
  title: string;
  /** As it is stored: null for none. The lane of other values has neither this nor a destination. */
  stored?: FilterValue;
  destination?: Destination;
  /** Those of a query's records that lie in it. */
  narrow(query: Query): Query;
}

/** No value has this id, since `idOf` escapes spaces. */
export const otherLaneId = 'other values';

const laneOf = (path: string, stored: FilterValue, title: string, value: Destination['value']): Lane => ({
  id: idOf(stored),
  title,
  stored,
  destination: { group: stored === null ? '' : String(stored), title, value },
  narrow: (query) => withValue(query, path, stored),
});

async function valueLanes(screen: Screen, column: ListColumn): Promise<Lane[]> {
  const { path, title, bean } = column;
  const { type } = bean.member;
  if (type.kind === 'enum')
    return type.options.map(({ value }) =>
      laneOf(path, value, valueText(value, type, screen.runtime.language), () => value),
    );
  const target = targetOf(screen, column)!;
  const { rows, total } = await laneRecords(screen, target);
  if (total > maxLanes)
    throw new Refusal(
      'A board by {name} would have {count} lanes, and can have {limit}. Group the list instead.',
      {
        name: title,
        count: total,
        limit: maxLanes,
      },
    );
  return rows.map(({ key, label }) => laneOf(path, key, label, (_, work) => recordAt(work, target, key)));
}

/** One for each value, after one for none where the field may be empty. */
export async function lanesOf(screen: Screen, column: ListColumn): Promise<Lane[]> {
  const lanes = await valueLanes(screen, column);
  const { optional, nullable } = column.bean.member.type;
  if (!(optional || nullable) || lanes.some(({ id }) => id === '')) return lanes;
  return [laneOf(column.path, null, screen.say('None'), () => noValue(column)), ...lanes];
}

/** For the records that fit no lane, as with a value that the enum has lost, or a reference that the user may not see. */
export const otherLane = ({ say }: Screen, { path }: ListColumn, lanes: readonly Lane[]): Lane => ({
  id: otherLaneId,
  title: say('Other'),
  narrow: (query) =>
    withTests(query, path, {
      not: [
        ...((testsOn(query, path).not ?? []) as FilterValue[]),
        ...lanes.map(({ id, stored }) => (id === '' ? null : stored!)),
      ],
    }),
});
