import { changedFields, fieldOf, isData, pick, sameStored } from '../records/stored-values.ts';
import type { Data, Row, Stored } from '../store.ts';
import type { Session } from './session.ts';

/** Whether two values are parts of one class, whose fields can be merged one by one. */
const areParts = (a: Data, b: Stored | undefined): b is Data =>
  isData(b) &&
  a.$type === b.$type &&
  Object.keys({ ...a, ...b }).every((name) => name === '$type' || !name.startsWith('$'));

/**
 * Three-way merge. Where both sides changed a value differently, `mine` stays and its path is added to `conflicts`.
 * `isHeld` names paths that count as changed although their new value has not been written yet.
 */
export function merge(
  base: Data,
  mine: Data,
  theirs: Data,
  isHeld: (path: string) => boolean,
  conflicts: string[],
  prefix = '',
): Data {
  const merged: Record<string, Stored> = { ...mine };
  for (const name of changedFields(base, theirs)) {
    const [path, old, own, other] = [
      prefix + name,
      fieldOf(base, name),
      fieldOf(mine, name),
      fieldOf(theirs, name),
    ];
    if (isData(old) && areParts(old, own) && areParts(old, other))
      merged[name] = merge(old, own, other, isHeld, conflicts, `${path}.`);
    else if (isHeld(path) || !(sameStored(own, old) || sameStored(own, other))) conflicts.push(path);
    else merged[name] = other ?? null;
  }
  return merged;
}

/** Bases a loaded record on a newer row, keeping its own edits. Returns the paths that both have changed. */
export function rebase(
  session: Session,
  object: object,
  row: Row,
  isHeld: (path: string) => boolean = () => false,
  base: Data = session.originOf(object)!.data,
): string[] {
  const theirs = session.snapshot(session.detached(session.catalog.of(object), row.data));
  const mine = session.snapshot(object);
  const conflicts: string[] = [];
  const merged = merge(base, mine, theirs, isHeld, conflicts);
  session.write(object, pick(merged, changedFields(mine, merged)));
  session.settle(object, { store: session.store, ...row, data: theirs });
  return conflicts;
}

export const valueAt = (data: Data, path: string): Stored | undefined =>
  path
    .split('.')
    .reduce<Stored | undefined>((value, name) => (isData(value) ? fieldOf(value, name) : undefined), data);

/** The top-level field that holds a path, with the value at that path replaced. */
export function withValueAt(data: Data, path: string, value: Stored): Data {
  const [name, ...rest] = path.split('.') as [string, ...string[]];
  const inner = fieldOf(data, name);
  return {
    [name]:
      rest.length > 0 && isData(inner) ? { ...inner, ...withValueAt(inner, rest.join('.'), value) } : value,
  };
}
