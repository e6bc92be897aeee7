/** What a session has to write, and the writing of it. */
import { Refusal } from '../../model/text/language.ts';
import { maxDecimalDigits } from '../../model/values/decimal-text.ts';
import { isTooLong, type Key, keyText, maxKeyBytes } from '../../model/values/record-key.ts';
import { withComputed } from '../records/computed.ts';
import { withDecimals } from '../records/decimals.ts';
import { Encoder } from '../records/encode.ts';
import { addressText, changedFields, pick } from '../records/stored-values.ts';
import { eachInSlices } from '../slices.ts';
import type { Address, Change, Commit } from '../store.ts';
import { getAll } from './fetch-closure.ts';
import { generateKeys } from './new-keys.ts';
import { type Origin, setOrigin } from './origin.ts';
import type { Session } from './session.ts';

/** A change, and what its object's origin will be once it is committed. */
export interface Pending {
  object: object;
  change: Change;
  origin: Origin | undefined;
}

/** What must be written for an object. Undefined where it is as it was stored. */
function pendingFor(session: Session, object: object, encoder: Encoder): Pending | undefined {
  const [entity, before] = [session.catalog.of(object), session.originOf(object)];
  if (before?.version === 0) return undefined;
  const table = entity.name;
  if (before && session.isRemoved(object)) {
    return {
      object,
      change: { type: 'delete', table, key: before.key, version: before.version },
      origin: undefined,
    };
  }
  const data = encoder.fields(object, entity.shape);
  const changed = before && changedFields(before.data, data);
  if (changed?.length === 0) return undefined;
  // A store sorts and sums decimals by their digits, so even a caller that is trusted cannot give it NaN.
  const written = changed ? pick(data, changed) : data;
  withDecimals(written, entity.table.columns, (value, name) => {
    throw new Refusal('{name} cannot be stored: {value} is no number of at most {limit} digits.', {
      name: `${table}.${name}`,
      value: String(value).slice(0, 30),
      limit: maxDecimalDigits,
    });
  });
  const key = session.keys.current(object);
  if (before && keyText(key) !== keyText(before.key)) {
    throw new Refusal('The key of a stored {entity} cannot be changed.', { entity: table });
  }
  const label = session.labelOf(object, key);
  const origin = { store: session.store, key, version: (before?.version ?? 0) + 1, label, data };
  if (before) {
    return {
      object,
      origin,
      change: { type: 'update', table, key, version: before.version, label, data: written },
    };
  }
  if (isTooLong(key)) throw new Refusal('A key may have at most {limit} bytes', { limit: maxKeyBytes });
  const withKey = entity.generatesKey ? { ...data, [entity.table.key[0]!]: key } : data;
  return { object, origin, change: { type: 'insert', table, key, label, data: withKey } };
}

/** The changes to some objects, and to the records that they lead to through those that are followed: by default new ones. */
export async function pendingIn(
  session: Session,
  roots: Iterable<object>,
  isFollowed?: (record: object) => boolean,
): Promise<Pending[]> {
  const objects = await session.reach(roots, isFollowed);
  await generateKeys(session, objects);
  const encoder = new Encoder((entity) => session.keys.of(entity));
  const pending: Pending[] = [];
  await eachInSlices(objects, (object) => {
    const next = session.within(() => pendingFor(session, object, encoder));
    if (next) pending.push(next);
  });
  return pending;
}

/** The database of another application assigns keys and defaults, and its triggers may change anything. */
async function readBack(session: Session, pending: readonly Pending[]): Promise<void> {
  const objects = new Map<string, object>();
  const addresses: Address[] = [];
  for (const { object, origin, change } of pending) {
    if (!origin || !session.catalog.get(change.table).shape.entity!.table) continue;
    addresses.push({ table: change.table, key: session.originOf(object)!.key });
    objects.set(addressText(addresses.at(-1)!), object);
  }
  if (addresses.length === 0) return;
  for (const { table, row } of await getAll(session.store, addresses)) {
    const object = objects.get(addressText({ table, key: row.key }))!;
    await session.loadLinks(row.data, session.catalog.get(table));
    session.write(object, row.data);
    setOrigin(object, { store: session.store, ...row, data: session.snapshot(object) });
  }
}

/** Commits changes, with any that follow from them, and makes them the objects' new origins. */
export async function commitPending(
  session: Session,
  pending: readonly Pending[],
  commit: Partial<Commit> = {},
): Promise<void> {
  if (pending.length === 0) return;
  const changes = new Map<Pending, Change>();
  const keyOf = (record: object): Key => session.keys.of(record);
  await eachInSlices(pending, (each) => {
    const complete = (): Change =>
      withComputed(each.change, each.object, session.catalog.get(each.change.table), keyOf);
    changes.set(each, session.within(complete));
  });
  const rekeyed = await session.store.commit({
    ...commit,
    changes: [...changes.values(), ...(commit.changes ?? [])],
  });
  await eachInSlices(changes, ([{ object, origin }, change]) => {
    const key = rekeyed?.get(change);
    if (key !== undefined && session.store.basic) session.write(object, { id: key });
    session.settle(object, key === undefined ? origin : { ...origin!, key });
  });
  if (!session.store.basic) await readBack(session, pending);
  // References between the new records were written with the keys that they had before.
  for (const { object, origin } of rekeyed?.size ? pending : [])
    if (origin) setOrigin(object, { ...session.originOf(object)!, data: session.snapshot(object) });
}
