import { shapeOfClass, shapeOfObject, subclassesOf } from './class-shape.ts';
import type { Shape, ValueType } from './shape.ts';

/** The value that a required input starts with where "nothing" is itself an answer: unticked, or empty. */
export function blankValue(type: ValueType, within: readonly Shape[] = []): unknown {
  if (type.optional || type.nullable) return undefined;
  if (type.kind === 'boolean') return false;
  if (type.kind === 'list') return type.set ? new Set() : [];
  if (type.kind !== 'object') return undefined;
  const shape = type.shape();
  const isPlainPart =
    !shape.entity && !shape.abstract && !shape.marks.BeanPathEndPoint && !within.includes(shape);
  return isPlainPart ? instantiate(shape, within) : undefined;
}

/** Gives each required field that has no value its blank one. */
export function fillBlanks(
  object: object,
  shape: Shape = shapeOfObject(object),
  within: readonly Shape[] = [],
): void {
  for (const { name, type, stored } of shape.members) {
    if (!stored || Reflect.get(object, name) !== undefined) continue;
    const value = blankValue(type, [...within, shape]);
    if (value !== undefined) Reflect.set(object, name, value);
  }
}

/** A new object of a shape, ready to be filled in. */
export function instantiate(shape: Shape, within: readonly Shape[] = []): object {
  const object = shape.class ? (Reflect.construct(shape.class, []) as object) : {};
  fillBlanks(object, shape, within);
  return object;
}

/** What the user may create where a shape is declared: itself unless abstract, and its subclasses. */
export function creatableShapes(shape: Shape): Shape[] {
  const subclasses = shape.class ? subclassesOf(shape.class).map(shapeOfClass) : [];
  return [
    ...(shape.abstract ? [] : [shape]),
    ...subclasses.filter((each) => each.entity?.name === shape.entity?.name),
  ];
}
