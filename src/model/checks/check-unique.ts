import { Entity, Unique } from '../facts/decorators.ts';
import { argumentsOf } from '../facts/marks.ts';
import type { Shape, ValueType } from '../facts/shape.ts';
import { didYouMean } from '../text/words.ts';

type Fault = [at: { name: string; place?: string } | undefined, message: string];

function misfit(type: ValueType): string | undefined {
  if (type.kind === 'list' || type.kind === 'file') return `a ${type.kind}`;
  return type.kind === 'object' && !type.shape().entity ? 'a part' : undefined;
}

function fieldFault(shape: Shape, name: string): string | undefined {
  const field = shape.fields.find((each) => each.name === name);
  const kind = field && misfit(field.type);
  if (kind) return `\`${name}\` is ${kind}. Only single values and references can be unique.`;
  if (field) return undefined;
  const hint = shape.members.some((member) => member.name === name)
    ? ' Keep the value in a field, and set that in a @BeforeSave() method.'
    : didYouMean(
        name,
        shape.fields.map((each) => each.name),
      );
  return `\`${name}\` is not a stored field, so it cannot be unique.${hint}`;
}

function mayBeText(type: ValueType): boolean {
  if (type.kind === 'custom') return (type.codec.storedAs ?? 'string') === 'string';
  return type.kind === 'string' || type.kind === 'enum' || type.kind === 'unknown';
}

function markFaults(shape: Shape): Fault[] {
  const onClass: Fault[] = shape.marks.Unique
    ? [[undefined, "@Unique belongs on a field. For several, write @Entity({ unique: [['a', 'b']] })."]]
    : [];
  return onClass.concat(
    (shape.unique ?? []).flatMap((declared): Fault[] => {
      const { name, marks } = declared;
      if (!shape.entity)
        return [
          [
            declared,
            `Only a field of an entity can be unique. Move it there, or mark ${shape.name} with @Entity().`,
          ],
        ];
      const fault = fieldFault(shape, name);
      if (fault) return [[declared, fault]];
      const { type } = shape.fields.find((field) => field.name === name)!;
      return argumentsOf(marks, Unique)?.[0]?.ignoreCase && !mayBeText(type)
        ? [[declared, 'Only text has a case. Leave `ignoreCase` out.']]
        : [];
    }),
  );
}

const isNames = (fields: unknown): fields is string[] =>
  Array.isArray(fields) && fields.length > 0 && fields.every((name) => typeof name === 'string');

function optionFaults(shape: Shape): Fault[] {
  const sets: unknown = argumentsOf(shape.marks, Entity)?.[0]?.unique ?? [];
  if (!Array.isArray(sets) || !sets.every(isNames))
    return [[undefined, "`unique` takes a list of lists of fields, as in [['a', 'b']]."]];
  return sets.flat().flatMap((name): Fault[] => {
    const fault = fieldFault(shape, name);
    return fault ? [[undefined, fault]] : [];
  });
}

/** What is declared unique in a class, but cannot be. */
export const uniqueFaults = (shape: Shape): Fault[] => [...markFaults(shape), ...optionFaults(shape)];
