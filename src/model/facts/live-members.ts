import type { MemberFacts } from './facts.ts';
import { unknownType, type ValueType } from './shape.ts';

type LiveMember = MemberFacts<ValueType>;

type TypeOf = (value: unknown) => ValueType;

function factsOfGetter(
  sample: object | undefined,
  read: (() => unknown) | undefined,
  typeOfValue: TypeOf,
): Pick<LiveMember, 'type' | 'async'> {
  try {
    const value = sample && read?.call(sample);
    if (!(value instanceof Promise)) return { type: typeOfValue(value) };
    value.catch(() => undefined);
    return { type: unknownType, async: true };
  } catch {
    // The element reports the error when it is shown. Here it only means that the type stays unknown.
    return { type: unknownType };
  }
}

function describe(
  name: string,
  descriptor: PropertyDescriptor,
  sample: object | undefined,
  typeOfValue: TypeOf,
): LiveMember {
  const { get, set, value } = descriptor as { get?: () => unknown; set?: unknown; value?: unknown };
  if (get || set)
    return {
      name,
      form: 'accessor',
      ...factsOfGetter(sample, get, typeOfValue),
      readonly: !set,
      private: !get,
    };
  if (typeof value !== 'function') {
    return { name, form: 'field', type: typeOfValue(value), readonly: !descriptor.writable };
  }
  const async = value.constructor.name === 'AsyncFunction';
  const isGetter = /^(get|is)\p{Lu}/u.test(name) && !name.endsWith('Choice') && value.length === 0 && !async;
  return {
    name,
    form: 'method',
    type: isGetter ? factsOfGetter(sample, value as () => unknown, typeOfValue).type : unknownType,
    parameters: Array.from({ length: value.length }, () => ({ name: '', type: unknownType })),
    async,
  };
}

/** The members that can be seen at run time on one object, prototype or class, with types from `sample`. */
export function liveMembers(holder: object, sample: object | undefined, typeOfValue: TypeOf): LiveMember[] {
  return Object.entries(Object.getOwnPropertyDescriptors(holder))
    .filter(
      ([name, { enumerable, get }]) => name !== 'constructor' && (enumerable || holder !== sample || !get),
    )
    .map(([name, descriptor]) => describe(name, descriptor, sample, typeOfValue));
}
