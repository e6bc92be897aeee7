/** A session's queries. A list without a sort, filter or search needs none of this. */
import type { EntityType } from '../catalog.ts';
import { type Query, toStoreQuery } from '../query.ts';
import { isData } from '../records/stored-values.ts';
import type { Criteria } from '../store-query.ts';
import type { Condition, Stored, StoreQuery } from '../store.ts';
import type { Found, Session } from './session.ts';

function isStandIn(value: Stored): boolean {
  const key = isData(value) ? value.$key : value;
  return typeof key === 'string' && key.startsWith('\0');
}

/** No stored record refers to one that has no key. */
export function withoutStandIns<Asked extends Criteria>(query: Asked): Asked {
  const filter = query.filter?.map((condition): Condition => {
    if (condition.test === 'in')
      return { ...condition, values: condition.values.filter((value) => !isStandIn(value)) };
    return isStandIn(condition.value) ? { path: condition.path, test: 'in', values: [] } : condition;
  });
  return { ...query, filter };
}

export const storeQuery = (session: Session, entity: EntityType, query: Query): StoreQuery =>
  withoutStandIns(toStoreQuery(entity, query, session.querySetup));

export async function findObjects(
  session: Session,
  entity: EntityType,
  query: Query,
  isLimited: boolean,
): Promise<Found> {
  const inStore = async (wanted: StoreQuery): Promise<Found> => {
    const { rows, total } = await session.reader.find(entity.name, withoutStandIns(wanted));
    return { objects: await session.load(rows.map((row) => ({ table: entity.name, row }))), total };
  };
  const wanted = toStoreQuery(entity, query, session.querySetup);
  if (isLimited) wanted.limits = session.limitsFor(entity, wanted);
  return session.overlay ? session.overlay.find(entity, wanted, inStore) : inStore(wanted);
}
