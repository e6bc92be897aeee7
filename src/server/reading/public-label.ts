import { isGuarded } from '../../app/remote/needs-server.ts';
import { callMethod, labelMembers, readMember } from '../../model/elements/labels.ts';
import { shapeOfClass, shapeOfObject, subclassesOf } from '../../model/facts/class-shape.ts';
import { itemType, type Member, type Shape, shapeIn, type StoredField } from '../../model/facts/shape.ts';
import { onceForEach } from '../../model/once-for-each.ts';
import { allMembers } from '../../model/rules/roles.ts';
import { isDomainObject, itemsOf } from '../../model/values/live-values.ts';

/** A rollup counts what the one who saves may see. */
const isSecret = ({ role, marks, options }: Member): boolean =>
  role === 'property' &&
  Boolean(marks.Hidden ?? marks.Roles ?? marks.Rollup ?? options.widget === 'password');

/** The properties and fields of a class that a label must not read. Of another record that some users may not see, that is all but a key that they are sent. */
function secretsOf(shape: Shape, isOwn: boolean): string[] {
  const properties = allMembers(shape).filter(({ role }) => role === 'property');
  const nameOf = ({ name, getter, stored }: Member): string => (stored ? name : (getter ?? name));
  if (isOwn || !isGuarded(shape)) return properties.filter(isSecret).map(nameOf);
  const sent = shape.marks.Roles ? [] : (shape.entity?.key ?? []);
  return [...new Set([...properties.map(nameOf), ...shape.fields.map(({ name }) => name)])].filter(
    (name) => !sent.includes(name),
  );
}

const valuesOf = (shape: Shape): StoredField[] => [
  ...shape.fields,
  ...allMembers(shape).filter(({ role }) => role === 'property'),
];

/** The secrets that the label of a class could reach, by class and name. A value of unknown type may be one. */
export const secretsNear = onceForEach((shape: Shape): string[] => {
  const reached = new Set([shape]);
  const held = new Set<Shape>();
  for (const each of reached) {
    for (const type of each.class ? subclassesOf(each.class) : []) {
      reached.add(shapeOfClass(type));
      if (held.has(each)) held.add(shapeOfClass(type));
    }
    for (const inner of valuesOf(each).flatMap(({ type }) => shapeIn(type) ?? [])) {
      reached.add(inner);
      held.add(inner);
    }
  }
  return [...reached].flatMap((each) => {
    const unknown = valuesOf(each).filter(({ type }) => itemType(type).kind === 'unknown');
    return [...secretsOf(each, !held.has(each)), ...unknown.map(({ name }) => name)].map(
      (name) => `${each.name}.${name}`,
    );
  });
});

/** Runs code while each secret that it could reach from an object throws when it is read. Objects are sealed as the code comes to them. */
function withSecretsSealed<T>(object: object, run: () => T): T {
  if (secretsNear(shapeOfObject(object)).length === 0) return run();
  const sealed = new Set<unknown>();
  const restores: (() => void)[] = [];
  function replace(owner: object, name: string, get: () => unknown): boolean {
    const before = Object.getOwnPropertyDescriptor(owner, name);
    restores.push(() => {
      if (before) Reflect.defineProperty(owner, name, before);
      else Reflect.deleteProperty(owner, name);
    });
    return Reflect.defineProperty(owner, name, { configurable: true, get });
  }
  function seal(value: unknown): unknown {
    if (sealed.has(value)) return value;
    sealed.add(value);
    for (const item of value instanceof Map ? [...value].flat() : itemsOf(value)) seal(item);
    if (!isDomainObject(value)) return value;
    const shape = shapeOfObject(value);
    const secrets = secretsOf(shape, value === object);
    for (const name of new Set([...Object.keys(value), ...shape.fields.map((field) => field.name)])) {
      const inner: unknown = Reflect.get(value, name);
      const leadsOn = typeof inner === 'object' && inner !== null && !secrets.includes(name);
      // A frozen object takes no getter, so what it holds is sealed at once.
      if (leadsOn && !replace(value, name, () => seal(inner))) seal(inner);
    }
    for (const name of secrets) if (!replace(value, name, refuse)) refuse();
    return value;
  }
  try {
    seal(object);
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

/** A label is stored once, and all users see it. So a `title()` that reads a secret, or a record that not all may see, gives way to the next best label. */
export function publicLabel(object: object): string | undefined {
  const shape = shapeOfObject(object);
  const { title } = shape.rules;
  const readers = [
    ...(title ? [() => withSecretsSealed(object, () => callMethod(fromOutside(object), title, []))] : []),
    ...labelMembers(shape).map((member) => {
      const read = (): unknown => readMember(object, member);
      return member.stored && !member.getter ? read : () => withSecretsSealed(object, read);
    }),
  ];
  for (const read of readers) {
    try {
      const label = read();
      if (typeof label === 'number' || (typeof label === 'string' && label !== '')) return String(label);
    } catch {
      continue;
    }
  }
  return undefined;
}
