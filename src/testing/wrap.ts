import { rootOf } from '../model/elements/bean-tree.ts';
import type { Bean } from '../model/elements/bean.ts';
import { shapeOfObject } from '../model/facts/class-shape.ts';
import { builtInNames } from '../model/facts/conventions.ts';
import { accessOf, decideAll } from '../model/rules/access.ts';
import {
  awaitEnabled,
  checkedArguments,
  HiddenError,
  requireValid,
  requireVisible,
  writeChecked,
} from '../model/rules/enforce.ts';
import { andThen, isPromise } from '../model/rules/eventually.ts';
import { isDomainObject, itemsOf } from '../model/values/live-values.ts';
import { entityOf } from '../model/values/record-key.ts';
import { guardList } from './guard-list.ts';

/** One wrapped object with all that is reached through it. */
interface Visit {
  root: Bean;
  /** Writes that wait for an async rule. */
  pending: Promise<unknown>[];
}

const wrapped = new WeakMap<object, { target: object; visit: Visit }>();
const proxies = new WeakMap<Bean, { target: object; proxy: object }>();

function unwrap(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  const known = wrapped.get(value)?.target;
  if (known || !itemsOf(value).some((item) => wrapped.has(item as object))) return known ?? value;
  return value instanceof Set ? new Set([...value].map(unwrap)) : itemsOf(value).map(unwrap);
}

async function settle({ root, pending }: Visit): Promise<void> {
  await Promise.all(pending.splice(0));
  root.tree.revision++;
  await decideAll(root);
}

function write(bean: Bean, value: unknown, visit: Visit): void {
  visit.root.tree.revision++;
  const written = writeChecked(bean, unwrap(value));
  if (isPromise(written)) visit.pending.push(written);
}

function read(bean: Bean, visit: Visit): unknown {
  requireVisible(bean);
  const value = bean.get();
  if (entityOf(value)) return wrap(value as object);
  if (bean.isContainer && isDomainObject(value)) return proxyOf(bean, visit);
  if (!Array.isArray(value) && !(value instanceof Set)) return value;
  const wrapItem = (item: unknown): unknown =>
    entityOf(item)
      ? wrap(item as object)
      : bean.kind === 'table' && isDomainObject(item)
        ? proxyOf(bean.row(item), visit)
        : item;
  const list = guardList(bean, { wrapItem, unwrap, write: (next) => write(bean, next, visit) });
  wrapped.set(list, { target: value, visit });
  return list;
}

function call(action: Bean, given: unknown[], visit: Visit): unknown {
  // The object may have changed behind the wrapper.
  visit.root.tree.revision++;
  const written = visit.pending.length > 0 ? settle(visit) : undefined;
  return andThen(
    andThen(written, () => awaitEnabled(action)),
    () => {
      const form = action.member.marks.Forced ? undefined : requireValid(visit.root);
      const args = andThen(form, () => checkedArguments(action, given.map(unwrap)));
      return andThen(args, (checked) => action.invoke(...checked));
    },
  );
}

function proxyOf(holder: Bean, visit: Visit): object {
  const target = holder.held!;
  const known = proxies.get(holder);
  if (known?.target === target) return known.proxy;
  const named = (name: string | symbol): Bean | undefined =>
    holder.branch.find(
      ({ member, name: own }) =>
        !member.static && [own, member.getter, member.setter].includes(name as string),
    );
  const refuse = (name: string): never => {
    throw new HiddenError(holder.path ? `${holder.path}.${name}` : name, 'This is no property or action');
  };
  const assign = (name: string | symbol, value: unknown): true => {
    const bean = named(name);
    write(bean?.role === 'property' ? bean : refuse(String(name)), value, visit);
    return true;
  };
  const proxy = new Proxy(target, {
    get(_, name) {
      const bean = named(name);
      // Test runners and `await` probe for members that are none of the user's business.
      if (!bean) {
        const isProbe =
          typeof name === 'symbol' || !(name in target) || name in Object.prototype || builtInNames.has(name);
        return isProbe ? (Reflect.get(target, name) as unknown) : refuse(name);
      }
      if (bean.role === 'action') return (...args: unknown[]) => call(bean, args, visit);
      if (name === bean.member.setter) return (value: unknown) => write(bean, value, visit);
      return name === bean.member.getter && name !== bean.name ? () => read(bean, visit) : read(bean, visit);
    },
    set: (_, name, value) => assign(name, value),
    deleteProperty: (_, name) => assign(name, undefined),
    ownKeys: () => Object.keys(target).filter((name) => named(name) && accessOf(named(name)!).visible),
  });
  proxies.set(holder, { target, proxy });
  wrapped.set(proxy, { target, visit });
  return proxy;
}

const wrappers = new WeakMap<object, object>();

/**
 * The object as a user meets it: each read, write and call passes the rules first.
 *
 * @example
 * wrap(order).lines.push(line); // DisabledError: lines: Already shipped
 */
export function wrap<T extends object>(object: T): T {
  if (!isDomainObject(object)) throw new TypeError('wrap() takes an instance of a domain class.');
  if (wrapped.has(object)) return object;
  if (!wrappers.has(object)) {
    const root = rootOf(shapeOfObject(object), object);
    wrappers.set(object, proxyOf(root, { root, pending: [] }));
  }
  return wrappers.get(object) as T;
}

/** An assignment cannot wait for an async rule. This does, and rejects where the rule refused. */
wrap.settled = (object: object): Promise<void> => settle(wrapped.get(wrap(object))!.visit);
