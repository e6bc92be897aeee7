import { eachInSlices } from '../slices.ts';
import { originOf } from './origin.ts';
import { isUnset, randomId } from './session-keys.ts';
import type { Session } from './session.ts';

/** Gives a key to each new object that leaves its own unset. */
export async function generateKeys(
  { catalog, store, keys }: Session,
  objects: Iterable<object>,
): Promise<void> {
  const fresh = new Map(catalog.entities.map((entity) => [entity, [] as object[]]));
  await eachInSlices(
    objects,
    (object) => originOf(object, store) ?? fresh.get(catalog.of(object))!.push(object),
  );
  for (const [entity, group] of fresh) {
    if (!entity.generatesKey) continue;
    const unset = group.filter((object) => isUnset(keys.assigned(object)));
    if (unset.length === 0) continue;
    const { type } = entity.table.columns.get(entity.table.key[0]!)!;
    // Keys that other new objects bring along are not in the store yet, so they are stepped over.
    const taken = new Set(group.map((object) => Number(keys.assigned(object))));
    const count = unset.length + (unset.length < group.length ? taken.size : 0);
    const isRandom = type === 'string' && !store.basic?.assignsKeys;
    const asKey = type === 'string' ? String : type === 'bigint' ? BigInt : Number;
    let next = isRandom ? 0 : await store.reserveKeys(entity.name, count);
    for (const object of unset) {
      while (taken.has(next)) next++;
      keys.assign(object, isRandom ? randomId() : asKey(next++));
    }
  }
}
