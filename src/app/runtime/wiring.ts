/** The decorators of injection. They live here since they both mark a member for the model and wire it for the context. */
import { configOf } from '../../context/config.ts';
import { injectedField } from '../../context/injected-field.ts';
import type { Wiring } from '../../context/injector.ts';
import { currentScope, type Scope, scopeOf } from '../../context/scope.ts';
import { type InjectOptions, type Request, type ServiceKey, token } from '../../context/token.ts';
import { classOf, nameOfClass } from '../../model/facts/class-shape.ts';
import type { Class } from '../../model/facts/facts.ts';
import { type Decorator, defineDecorator, marksOf, marksRevision } from '../../model/facts/marks.ts';

const classNameOf = (object: object): string =>
  nameOfClass(typeof object === 'function' ? (object as Class) : classOf(object));

const markInjected = defineDecorator<[request: Request]>('Inject');

function injecting(request: Request): Decorator {
  return (target: unknown, where?: DecoratorContext | string | symbol) => {
    Reflect.apply(markInjected(request), undefined, [target, where]);
    const member = String(typeof where === 'object' ? where.name : where);
    const accessor = injectedField(member, request, classNameOf);
    if (typeof where !== 'object') return void Object.defineProperty(target, member, accessor);
    if (where.kind !== 'field' || where.private)
      throw new TypeError(`Only a field can be injected, and not a #private one: ${member}`);
    where.addInitializer(function (this: unknown) {
      Object.defineProperty(this, member, accessor);
      if (!where.static) currentScope()?.bind(this as object);
    });
  };
}

/**
 * Gives a field its service, however the object was made.
 *
 * @example
 * @Inject(Gui) gui!: Gui;
 */
export function Inject(key: ServiceKey, options?: InjectOptions): Decorator {
  return injecting({ key, ...options });
}

/**
 * Gives a field the value of a configuration key, or of a text with `${key:default}` placeholders.
 *
 * @example
 * @Value('mail.from') private from!: string;
 */
export function Value(key: string): Decorator {
  return injecting({ key: token(key), answer: (injector, asker) => configOf(injector).evaluate(key, asker) });
}

/** Marks a method to run once an object has been made by the app, or given to `app.wire`. */
export const PostConstruct = defineDecorator('PostConstruct');

/** Marks a method of a singleton to run when the app stops. */
export const PreDestroy = defineDecorator('PreDestroy');

const wirings = new WeakMap<Class, { revision: number; wiring: Wiring }>();

export function wiringOf(type: Class): Wiring {
  const known = wirings.get(type);
  if (known?.revision === marksRevision()) return known.wiring;
  const { members, statics } = marksOf(type);
  const marked = (name: string): string[] =>
    [...members].filter(([, marks]) => marks[name]).map(([member]) => member);
  const wiring: Wiring = {
    name: nameOfClass(type),
    needs: [...members, ...statics].flatMap(([member, marks]) =>
      marks.Inject ? [{ member, request: marks.Inject[0] as Request }] : [],
    ),
    postConstruct: marked('PostConstruct'),
    preDestroy: marked('PreDestroy'),
  };
  wirings.set(type, { revision: marksRevision(), wiring });
  return wiring;
}

/** Binds an object to a scope. */
export function bindTo(scope: Scope, object: object): void {
  const { needs } = wiringOf(classOf(object));
  if (needs.length === 0) return;
  scope.bind(object);
  // Without standard decorators, the class's own field definition hides the injected getter.
  for (const { member, request } of needs) {
    // An object that was made without its constructor has not had its fields set up.
    if (!(member in object) && !(member in classOf(object)))
      Object.defineProperty(object, member, injectedField(member, request, classNameOf));
    const own = Object.getOwnPropertyDescriptor(object, member);
    if (own && !own.get && own.value === undefined) Reflect.deleteProperty(object, member);
  }
}

/** Binds an object that is shown or saved. A singleton, and an object of another app, stay where they are. */
export function adopt(scope: Scope, object: object): void {
  const own = scopeOf(object);
  if (own === scope.injector.root && scope.injector.owns(object)) return;
  if (!own || own.injector === scope.injector || own.injector.setup.isStandalone) bindTo(scope, object);
}
