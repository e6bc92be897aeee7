import type { Class } from './facts.ts';

/** The decorators on one class or member: the arguments of each, by the decorator's name. */
export type Marks = Readonly<Record<string, readonly unknown[] | undefined>>;

/** Works as a standard decorator, under `experimentalDecorators`, and in `decorate()`. */
export interface Decorator {
  (target: unknown, context: DecoratorContext): void;
  (target: object, member?: string | symbol, descriptor?: PropertyDescriptor): void;
}

type AnyDecorator = (...args: never[]) => void;

/** A function such as `Title`, which makes a decorator from its arguments. */
export interface DecoratorFactory<Args extends readonly unknown[]> {
  (...args: Args): Decorator;
  readonly decoratorName: string;
}

/** Any decorator factory, whatever it checks about its target. */
export interface Named<Args extends readonly unknown[]> {
  (...args: Args): unknown;
  readonly decoratorName: string;
}

export interface ClassMarks {
  own: Marks;
  members: Map<string, Marks>;
  statics: Map<string, Marks>;
}

// Standard decorators get `context.metadata` only where this symbol exists, and Node 20 lacks it.
const metadata = ((Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata'));

/** Keyed by the class or, for standard member decorators, which never see the class, by its metadata. */
const marksByOwner = new WeakMap<object, ClassMarks>();

/** Without the plugin, this is the only way to find a class's subclasses. */
export const decoratedClasses = new Set<Class>();

let revision = 0;

/** Changes whenever a decorator is applied, so that caches notice a late `decorate()`. */
export const marksRevision = (): number => revision;

export const noMarks = (): ClassMarks => ({ own: {}, members: new Map(), statics: new Map() });

export function addMarks(to: Map<string, Marks>, member: string, marks: Marks): void {
  to.set(member, { ...to.get(member), ...marks });
}

function record(owner: object, member: string | symbol | undefined, isStatic: boolean, added: Marks): void {
  const marks = marksByOwner.get(owner) ?? noMarks();
  marksByOwner.set(owner, marks);
  if (member === undefined) marks.own = { ...marks.own, ...added };
  else addMarks(isStatic ? marks.statics : marks.members, String(member), added);
  if (typeof owner === 'function') decoratedClasses.add(owner as Class);
  revision++;
}

/**
 * Defines a decorator of your own. An element gives its arguments back.
 *
 * @example
 * const Unit = defineDecorator<[symbol: string]>('Unit');
 * class Parcel { @Unit('kg') weight = 0; }
 * reflectClass(Parcel).element('weight').decorator(Unit); // ['kg']
 *
 * @__NO_SIDE_EFFECTS__
 */
export function defineDecorator<Args extends readonly unknown[] = []>(name: string): DecoratorFactory<Args> {
  const factory =
    (...args: Args): Decorator =>
    (target: unknown, where?: DecoratorContext | string | symbol) => {
      const added = { [name]: args };
      if (typeof where !== 'object') {
        const isStatic = typeof target === 'function';
        record(isStatic ? target : (target as object).constructor, where, isStatic, added);
      } else if (where.kind === 'class') record(target as Class, undefined, false, added);
      else record(where.metadata as object, where.name, where.static, added);
    };
  return Object.assign(factory, { decoratorName: name });
}

/**
 * Applies decorators without decorator syntax, for plain JavaScript.
 *
 * @example
 * decorate(Product, { name: [Title('Product name')] }, [Entity({ key: 'code' })]);
 */
export function decorate<C extends Class>(
  type: C,
  members: Readonly<Record<string, readonly AnyDecorator[]>>,
  onClass: readonly AnyDecorator[] = [],
): C {
  const prototype = type.prototype as object;
  for (const [name, decorators] of Object.entries(members)) {
    // Every class has a `name` and a `length` of its own; those are not static members.
    const isStatic = Object.hasOwn(type, name) && !(name in prototype) && !(name in Function.prototype);
    const target = isStatic ? type : prototype;
    for (const decorator of decorators) {
      const descriptor = Object.getOwnPropertyDescriptor(target, name);
      (decorator as Decorator)(target, name, descriptor);
      if (descriptor) Object.defineProperty(target, name, descriptor);
    }
  }
  for (const decorator of onClass) (decorator as Decorator)(type);
  decoratedClasses.add(type);
  return type;
}

/** A class and its base classes, base first. */
export function lineage(type: Class): Class[] {
  const base: unknown = Object.getPrototypeOf(type);
  return typeof base === 'function' && base !== Function.prototype
    ? [...lineage(base as Class), type]
    : [type];
}

/** The options of `@Entity` that protect data. A subclass with an `@Entity()` of its own must not shed them. */
const inheritedOptions = ['rows', 'write', 'unique'];

function withInheritedOptions(base: Marks, own: Marks): Marks {
  const [above] = (base.Entity ?? []) as (object | undefined)[];
  if (!above || !own.Entity) return own;
  const inherited = Object.entries(above).filter(([name]) => inheritedOptions.includes(name));
  if (inherited.length === 0) return own;
  return { ...own, Entity: [{ ...Object.fromEntries(inherited), ...(own.Entity[0] as object | undefined) }] };
}

/** An override keeps the decorators of the base that it does not restate. */
export function overrideMarks(base: ClassMarks, marks: ClassMarks): void {
  base.own = { ...base.own, ...withInheritedOptions(base.own, marks.own) };
  for (const [name, added] of marks.members) addMarks(base.members, name, added);
  for (const [name, added] of marks.statics) addMarks(base.statics, name, added);
}

/** The decorators of a class and its members, inherited ones included. */
export function marksOf(type: Class): ClassMarks {
  const merged = noMarks();
  for (const level of lineage(type)) {
    const ownMetadata = Object.getOwnPropertyDescriptor(level, metadata)?.value as object | undefined;
    for (const marks of [ownMetadata && marksByOwner.get(ownMetadata), marksByOwner.get(level)]) {
      if (marks) overrideMarks(merged, marks);
    }
  }
  return merged;
}

/** The nearest class in a lineage that carries a class decorator itself. */
export function classMarkedWith(type: Class, name: string): Class | undefined {
  return lineage(type).findLast((level) => marksByOwner.get(level)?.own[name]);
}

export function argumentsOf<Args extends readonly unknown[]>(
  marks: Marks,
  decorator: Named<Args>,
): Args | undefined {
  return marks[decorator.decoratorName] as Args | undefined;
}
