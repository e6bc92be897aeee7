import { keepers } from '../values/stored-state.ts';
import type { Class } from './facts.ts';
import { type Decorator, type DecoratorFactory, defineDecorator } from './marks.ts';

export interface InverseOptions {
  /** The entity that holds the reference. Needed only without the plugin. */
  type?: () => Class;
}

type InverseArguments = [path: string, options?: InverseOptions];

interface Totals {
  by?: readonly unknown[];
  values?: Readonly<Record<string, unknown>>;
}

const isTotal = (value: unknown): boolean => value === 'count' || 'sum' in Object(value);

/** What refers to an object that no app has seen. */
const nothing = {
  find: async () => [],
  count: async () => 0,
  async aggregate({ by = [], values = {} }: Totals) {
    const empty = Object.entries(values).map(([name, value]) => [name, isTotal(value) ? 0 : undefined]);
    return by.length > 0 ? [] : [{ by: [], ...Object.fromEntries(empty) }];
  },
};

/** The accessor that an `@Inverse` field becomes. */
const inverseField = (name: string): PropertyDescriptor => ({
  configurable: true,
  enumerable: false,
  get(this: object): object {
    return keepers.get(this)?.related(this, name) ?? nothing;
  },
  // Without `useDefineForClassFields`, a constructor may assign it.
  set() {},
});

const mark = /* @__PURE__ */ defineDecorator<InverseArguments>('Inverse');

function inverse(...args: InverseArguments): Decorator {
  return (target: unknown, where?: DecoratorContext | string | symbol) => {
    Reflect.apply(mark(...args), undefined, [target, where]);
    if (typeof where === 'string' && !(where in (target as object)))
      Object.defineProperty(target, where, inverseField(where));
    if (typeof where !== 'object' || where.kind !== 'field' || where.private) return;
    where.addInitializer(function (this: unknown) {
      Object.defineProperty(this, where.name, inverseField(String(where.name)));
    });
  };
}

/**
 * The other side of a reference: the records that hold this one at a path. It is neither stored nor loaded.
 *
 * @example
 * @Inverse('customer') invoices!: Related<Invoice>;
 */
export const Inverse: DecoratorFactory<InverseArguments> = /* @__PURE__ */ Object.assign(inverse, {
  decoratorName: 'Inverse',
});
