import { type Marks, marksOf } from '../facts/marks.ts';
import type { Declaration, Shape } from '../facts/shape.ts';

/** Whatever a decorator can stand on within a class. */
export type Marked = Pick<Declaration, 'name' | 'marks'> & Partial<Declaration>;

/** A shape's declarations, and the decorated members that it knows nothing of: static fields and `#private` ones. */
export function markedIn({ declarations, class: type }: Shape): Marked[] {
  if (!type) return declarations;
  const { members, statics } = marksOf(type);
  const unknown = (all: Map<string, Marks>, isStatic: boolean): Marked[] =>
    [...all]
      .filter(
        ([name]) => !declarations.some((each) => each.name === name && Boolean(each.static) === isStatic),
      )
      .map(([name, marks]) => ({ name, marks, static: isStatic }));
  return [...declarations, ...unknown(members, false), ...unknown(statics, true)];
}

/** The options among the arguments of `@Property`, which may follow a schema. */
export const propertyOptionsIn = ({ Property = [] }: Marks): Record<string, unknown> =>
  (Property.find((given) => given && !('_zod' in Object(given))) ?? {}) as Record<string, unknown>;
