const ids = new WeakMap<object, number>();
let last = 0;

/** A number that stands for an object for as long as it lives, for use as a React key. */
export function idOf(object: object): number {
  if (!ids.has(object)) ids.set(object, ++last);
  return ids.get(object)!;
}
