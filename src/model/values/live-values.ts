import { classOf, shapeOfClass, shapeOfObject } from '../facts/class-shape.ts';
import type { Class, ScalarKind } from '../facts/facts.ts';
import { unknownType, type ValueType } from '../facts/shape.ts';
import { customTypeOf } from './custom-types.ts';

const scalarClasses = new Map<unknown, ScalarKind>([
  [String, 'string'],
  [Number, 'number'],
  [Boolean, 'boolean'],
  [Date, 'instant'],
  [Blob, 'file'],
  [File, 'file'],
]);

export function typeOfClass(type: Class): ValueType {
  const kind = scalarClasses.get(type);
  return kind ? { kind } : (customTypeOf(type) ?? { kind: 'object', shape: () => shapeOfClass(type) });
}

/** An object literal or an instance of a user's class, as opposed to a `Date`, `Map` or DOM node. */
export const isDomainObject = (value: unknown): value is object =>
  Object.prototype.toString.call(value) === '[object Object]';

/** The items of an array or set. Anything else has none. */
export const itemsOf = (list: unknown): readonly unknown[] =>
  Array.isArray(list) ? list : list instanceof Set ? [...list] : [];

/** The type that a live value shows. */
export function typeOfValue(value: unknown): ValueType {
  const kind = typeof value;
  if (kind === 'string' || kind === 'number' || kind === 'bigint' || kind === 'boolean') return { kind };
  if (value === undefined) return unknownType;
  if (value === null) return { ...unknownType, optional: false, nullable: true };
  if (value instanceof Date) return { kind: 'instant' };
  if (value instanceof Blob) return { kind: 'file' };
  if (Array.isArray(value) || value instanceof Set) {
    const [first] = value;
    return {
      kind: 'list',
      item: first === value ? unknownType : typeOfValue(first),
      set: value instanceof Set,
    };
  }
  const custom = customTypeOf(classOf(value as object));
  if (custom) return custom;
  if (isDomainObject(value)) return { kind: 'object', shape: () => shapeOfObject(value) };
  return { kind: 'unknown', name: (value as object).constructor.name };
}

export const isAbsent = (value: unknown): value is null | undefined => value === undefined || value === null;
