import { classOf } from '../facts/class-shape.ts';
import { codecOf, storedForm } from './custom-types.ts';
import { isDomainObject } from './live-values.ts';
import { entityOf, keyText, storedKeys } from './record-key.ts';

/** Equality as the user sees it: two instances of one record are the same, and so are equal dates. */
export function sameValue(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (a instanceof Date && b instanceof Date) return a.getTime() === b.getTime();
  const codec = codecOf(a);
  if (codec) return b instanceof codec.type && storedForm(a as object, codec) === storedForm(b, codec);
  if (!isDomainObject(a) || !isDomainObject(b)) return false;
  const [keyA, keyB] = [storedKeys.get(a), storedKeys.get(b)];
  if (keyA !== undefined && keyB !== undefined) {
    return entityOf(a)?.name === entityOf(b)?.name && keyText(keyA) === keyText(keyB);
  }
  if (classOf(a) !== classOf(b) || entityOf(a)) return false;
  // A choice method may build its parts anew on each call.
  const entries = Object.entries(a);
  return (
    entries.length > 0 &&
    entries.length === Object.keys(b).length &&
    entries.every(([name, value]) => value === Reflect.get(b, name))
  );
}
