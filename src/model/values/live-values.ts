/** An object literal or an instance of a user's class, as opposed to a `Date`, `Map` or DOM node. */
export const isDomainObject = (value: unknown): value is object =>
  Object.prototype.toString.call(value) === '[object Object]';

/** The items of an array or set. Anything else has none. */
export const itemsOf = (list: unknown): readonly unknown[] =>
  Array.isArray(list) ? list : list instanceof Set ? [...list] : [];

export const isAbsent = (value: unknown): value is null | undefined => value === undefined || value === null;
