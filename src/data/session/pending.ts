import { Refusal } from '../../model/text/language.ts';
import { maxDecimalDigits } from '../../model/values/decimal-text.ts';
import { isTooLong, keyText, maxKeyBytes } from '../../model/values/record-key.ts';
import { withDecimals } from '../records/decimals.ts';
import type { Encoder } from '../records/encode.ts';
import { changedFields, pick } from '../records/stored-values.ts';
import type { Change } from '../store.ts';
import type { Origin } from './origin.ts';
import type { Session } from './session.ts';

/** A change, and what its object's origin will be once it is committed. */
export interface Pending {
  object: object;
  change: Change;
  origin: Origin | undefined;
}

/** What must be written for an object. Undefined where it is as it was stored. */
export function pendingFor(session: Session, object: object, encoder: Encoder): Pending | undefined {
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
  withDecimals(data, entity.table.columns, (value, name) => {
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
      change: { type: 'update', table, key, version: before.version, label, data: pick(data, changed!) },
    };
  }
  if (isTooLong(key)) throw new Refusal('A key may have at most {limit} bytes', { limit: maxKeyBytes });
  const withKey = entity.generatesKey ? { ...data, [entity.table.key[0]!]: key } : data;
  return { object, origin, change: { type: 'insert', table, key, label, data: withKey } };
}
