import type { Bean } from '../model/elements/bean.ts';
import { requireEnabled } from '../model/rules/enforce.ts';
import { itemsOf } from '../model/values/live-values.ts';

interface ListGuard {
  wrapItem(item: unknown): unknown;
  unwrap(item: unknown): unknown;
  /** Writes a whole list through the rules. */
  write(list: unknown): void;
}

type List = unknown[] | Set<unknown>;

const mutators = new Set(
  'push pop shift unshift splice sort reverse fill copyWithin add delete clear'.split(' '),
);

/** The array or set of a list property. Its items are wrapped, and a change to it is a write to the property. */
export function guardList(bean: Bean, { wrapItem, unwrap, write }: ListGuard): object {
  const isSet = bean.get() instanceof Set;
  const listOf = (items: unknown[]): List => (isSet ? new Set(items) : items);
  const view = (): List => listOf(itemsOf(bean.get()).map(wrapItem));

  function change<T>(edit: (copy: List) => T): T {
    requireEnabled(bean);
    const copy = view();
    const result = edit(copy);
    const [before, after] = [[...itemsOf(bean.get())], [...copy].map(unwrap)];
    const added = after.filter((item) => !before.includes(item));
    const removed = before.filter((item) => !after.includes(item));
    const { addTo, removeFrom } = bean.rules;
    if (addTo && added.length > 0 && removed.length === 0) for (const item of added) bean.ask('addTo', item);
    else if (removeFrom && removed.length > 0 && added.length === 0)
      for (const item of removed) bean.ask('removeFrom', item);
    else write(listOf(after));
    return result;
  }

  return new Proxy(view(), {
    get(_, name) {
      const list = view();
      const found: unknown = Reflect.get(list, name);
      if (typeof found !== 'function' || name === 'constructor') return found;
      if (!mutators.has(name as string)) return found.bind(list) as unknown;
      return (...args: unknown[]) => change((copy): unknown => Reflect.apply(found, copy, args));
    },
    set: (_, name, value) => change((copy) => Reflect.set(copy, name, value)),
    deleteProperty: (_, name) => change((copy) => Reflect.deleteProperty(copy, name)),
  });
}
