/** Where a record stands in the list that the user came from. */
import { storeQuery } from '../../data/session/find-objects.ts';
import { type Key, keyText } from '../../model/values/record-key.ts';
import type { ShownPage } from '../cells/cell.ts';
import { findShown } from '../cells/find-shown.ts';
import { pageSize, type RowPager } from '../lists/row-pager.ts';
import type { Screen } from '../screen/screen.ts';

export interface Neighbours {
  index: number;
  /** Undefined where the store has only guessed it. */
  total: number | undefined;
  previous: Key | undefined;
  next: Key | undefined;
}

/** A record that is not where it was last seen is looked for among this many at the top of the list. */
const searchedRows = 1000;
const searchStep = 200;

/** Where the records of a list were last seen, by key. */
const places = new WeakMap<RowPager, Map<string, number>>();

function placesIn(list: RowPager): Map<string, number> {
  const loaded = [...list.state.getState().pages].flatMap(([page, rows]) =>
    rows.map(({ id }, index) => [id, page * pageSize + index] as const),
  );
  if (!places.has(list)) places.set(list, new Map(loaded));
  return places.get(list)!;
}

/** The offsets and limits to try, nearest first. */
function windowsAround(index: number | undefined): [number, number][] {
  const around = (reach: number): [number, number] => [Math.max(0, index! - reach), 2 * reach + 1];
  const fromTop = Array.from({ length: searchedRows / searchStep }, (_, step): [number, number] => [
    step * searchStep,
    searchStep,
  ]);
  return index === undefined ? fromTop : [around(2), around(pageSize), ...fromTop];
}

/** Undefined where the record is not found in the list. */
export async function neighboursIn(
  screen: Screen,
  list: RowPager,
  key: Key,
  signal?: AbortSignal,
): Promise<Neighbours | undefined> {
  const [work, seen, id] = [screen.newWorkspace(), placesIn(list), keyText(key)];
  async function read(offset: number, limit: number): Promise<ShownPage & { at: number }> {
    const query = await storeQuery(work.session, list.entity, { ...list.query, offset, limit });
    const page = await findShown(work, list.entity, { ...query, mayEstimate: true }, [], signal);
    const ids = page.rows.map((row) => keyText(row.key));
    ids.forEach((each, index) => seen.set(each, offset + index));
    return { ...page, at: ids.indexOf(id) };
  }
  for (const [offset, limit] of windowsAround(seen.get(id))) {
    let page = await read(offset, limit);
    if (page.at < 0 && !page.isEstimate && offset === 0 && page.total <= limit) break;
    const isAtEdge = (page.at === 0 && offset > 0) || page.at === limit - 1;
    if (isAtEdge) page = await read(offset + page.at - 1, 3);
    const { rows, at, total, isEstimate } = page;
    if (at < 0) continue;
    return {
      index: seen.get(id)!,
      total: isEstimate ? undefined : total,
      previous: rows[at - 1]?.key,
      next: rows[at + 1]?.key,
    };
  }
  return undefined;
}
