import { callMethod, labelMembers, readMember } from '../../model/elements/labels.ts';
import { shapeOfObject } from '../../model/facts/class-shape.ts';
import { shapeIn } from '../../model/facts/shape.ts';
import { allMembers } from '../../model/rules/roles.ts';
import { isDomainObject, itemsOf } from '../../model/values/live-values.ts';

/** An object, and all that it holds or refers to within two steps. */
function surroundings(object: object, steps = 2, found = new Set<object>()): Set<object> {
  found.add(object);
  for (const value of steps > 0 ? Object.values(object) : []) {
    for (const inner of [value, ...itemsOf(value)])
      if (isDomainObject(inner)) surroundings(inner, steps - 1, found);
  }
  return found;
}

/** Runs code while each `@Hidden` or `@Roles` member near an object throws when it is read. */
function withSecretsSealed<T>(object: object, run: () => T): T {
  const restores = [...surroundings(object)].flatMap((owner) => {
    const shape = shapeOfObject(owner);
    const isGuarded = owner !== object && shape.marks.Roles;
    return allMembers(shape)
      .filter(({ role, marks }) => role === 'property' && (marks.Hidden ?? marks.Roles ?? isGuarded))
      .map(({ name: own, getter, stored }) => {
        const name = stored ? own : (getter ?? own);
        const before = Object.getOwnPropertyDescriptor(owner, name);
        Reflect.defineProperty(owner, name, { configurable: true, get: refuse });
        return () =>
          before ? Reflect.defineProperty(owner, name, before) : Reflect.deleteProperty(owner, name);
      });
  });
  try {
    return run();
  } finally {
    for (const restore of restores) restore();
  }
}

/**
 * A value as seen from outside its class: reading a private field throws, as a `#private` one does of itself on a proxy.
 * Public properties are read from the real object, so a getter still reaches the field behind it.
 */
function fromOutside<T>(value: T): T {
  if (Array.isArray(value)) return value.map(fromOutside) as T;
  if (value instanceof Set) return new Set([...value].map(fromOutside)) as T;
  if (!isDomainObject(value)) return value;
  const shape = shapeOfObject(value);
  const properties = allMembers(shape).filter(({ role }) => role === 'property');
  return new Proxy(value, {
    get(object, name, proxy): unknown {
      const member = properties.find((each) => name === (each.getter ?? each.name));
      if (!member) {
        if (shape.fields.some((field) => field.name === name)) refuse();
        return Reflect.get(object, name, Object.hasOwn(object, name) ? object : proxy);
      }
      const read = (): unknown =>
        shapeIn(member.type) ? fromOutside(readMember(object, member)) : readMember(object, member);
      return member.getter ? read : read();
    },
  });
}

function refuse(): never {
  throw new Error('A label must not show this.');
}

/** A label is stored once, and all users see it. So a `title()` that reads a private or guarded member gives way to the next best label. */
export function publicLabel(object: object): string | undefined {
  const shape = shapeOfObject(object);
  const { title } = shape.rules;
  const readers = [
    ...(title ? [() => callMethod(fromOutside(object), title, [])] : []),
    ...labelMembers(shape).map((member) => () => readMember(object, member)),
  ];
  const isPlain = !title && labelMembers(shape).every((member) => member.stored && !member.getter);
  for (const read of readers) {
    try {
      const label = isPlain ? read() : withSecretsSealed(object, read);
      if (typeof label === 'number' || (typeof label === 'string' && label !== '')) return String(label);
    } catch {
      continue;
    }
  }
  return undefined;
}
