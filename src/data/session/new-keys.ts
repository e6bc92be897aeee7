import { isGeneratedKey } from '../../model/values/record-key.ts';
import type { EntityType } from '../catalog.ts';
import { eachInSlices } from '../slices.ts';
import { originOf } from './origin.ts';
import { isUnset, randomId } from './session-keys.ts';
import type { Session } from './session.ts';

async function generatePart(
  { store, keys }: Session,
  entity: EntityType,
  name: string,
  group: readonly object[],
): Promise<void> {
  const unset = group.filter((object) => isUnset(keys.assigned(object, name)));
  if (unset.length === 0) return;
  const { type } = entity.table.columns.get(name)!;
  // Keys that other new objects bring along are not in the store yet, so they are stepped over.
  const taken = new Set(group.map((object) => Number(keys.assigned(object, name))));
  const count = unset.length + (unset.length < group.length ? taken.size : 0);
  const isRandom = type === 'string' && !store.basic?.assignsKeys && !entity.shape.entity!.table;
  const asKey = type === 'string' || type === 'day' ? String : type === 'bigint' ? BigInt : Number;
  let next = isRandom ? 0 : await store.reserveKeys(entity.name, count);
  for (const object of unset) {
    while (taken.has(next)) next++;
    keys.assign(object, isRandom ? randomId() : asKey(next++), name);
  }
}

/** Gives a key to each new object that leaves its own unset. */
export async function generateKeys(session: Session, objects: Iterable<object>): Promise<void> {
  const { catalog, store } = session;
  const fresh = new Map<EntityType, object[]>();
  await eachInSlices(objects, (object) => {
    if (originOf(object, store)) return;
    const entity = catalog.of(object);
    if (!fresh.has(entity)) fresh.set(entity, []);
    fresh.get(entity)!.push(object);
  });
  for (const [entity, group] of fresh)
    for (const name of entity.table.key)
      if (isGeneratedKey(entity.shape, name)) await generatePart(session, entity, name, group);
}
