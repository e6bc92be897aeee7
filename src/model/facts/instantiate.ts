import { Refusal } from '../text/language.ts';
import { inWords } from '../text/words.ts';
import { shapeOfObject } from './class-shape.ts';
import { construct, tryConstruct } from './construct.ts';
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
  const part = isPlainPart ? tryConstruct(shape) : undefined;
  if (part) fillBlanks(part, shape, within);
  return part;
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
export function instantiate(shape: Shape): object {
  const object = shape.needsArguments ? tryConstruct(shape) : construct(shape);
  if (!object) throw new Refusal('A new {name} cannot be entered here.', { name: inWords(shape.name) });
  fillBlanks(object, shape);
  return object;
}
