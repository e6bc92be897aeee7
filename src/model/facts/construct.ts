import { shapeOfClass, subclassesOf } from './class-shape.ts';
import type { Shape } from './shape.ts';

export const construct = (shape: Shape): object =>
  shape.class ? (Reflect.construct(shape.class, []) as object) : {};

/** Undefined where the constructor throws, as one that validates its arguments does when it gets none. */
export function tryConstruct(shape: Shape): object | undefined {
  try {
    return construct(shape);
  } catch {
    return undefined;
  }
}

/** What the user may create where a shape is declared: itself unless abstract, and its subclasses. */
export function creatableShapes(shape: Shape): Shape[] {
  const subclasses = shape.class ? subclassesOf(shape.class).map(shapeOfClass) : [];
  return [
    ...(shape.abstract ? [] : [shape]),
    ...subclasses.filter((each) => each.entity?.name === shape.entity?.name),
  ];
}
