import type { $ZodType, $ZodTypes } from 'zod/v4/core';
import { typeOfClass } from '../values/live-values.ts';
import { buildShape } from './build-shape.ts';
import type { Class, EnumOption } from './facts.ts';
import { type Declaration, once, unknownType, type ValueType } from './shape.ts';

const definitionOf = (schema: $ZodType) => (schema as $ZodTypes)._zod.def;

/** A schema's own definition and those of its checks, since `z.email()` and `z.string().email()` say the same. */
export function constraintsOf(schema: $ZodType): { format?: string; minimum?: unknown; length?: unknown }[] {
  const definition = definitionOf(schema);
  if ('innerType' in definition) return constraintsOf(definition.innerType);
  return [definition, ...(definition.checks ?? []).map((check) => check._zod.def)] as object[];
}

export const formatOf = (schema: $ZodType): string | undefined =>
  constraintsOf(schema).find(({ format }) => format)?.format;

export function schemaWidget(schema: $ZodType): string | undefined {
  const format = formatOf(schema);
  return format === 'email' || format === 'url' ? format : undefined;
}

const objectTypes = new WeakMap<$ZodType, ValueType>();

function objectType(schema: $ZodType, fields: Readonly<Record<string, $ZodType>>): ValueType {
  const declarations = (): Declaration[] =>
    Object.entries(fields).map(([name, field]) => ({
      name,
      form: 'field',
      type: unknownType,
      marks: { Property: [field] },
    }));
  const type = objectTypes.get(schema) ?? {
    kind: 'object',
    shape: once(() => buildShape({ name: 'Object', marks: {}, declarations: declarations(), typed: true })),
  };
  objectTypes.set(schema, type);
  return type;
}

function enumType(entries: [string | undefined, unknown][]): ValueType {
  const options = entries.flatMap(([name, value]): EnumOption[] =>
    typeof value === 'string' || typeof value === 'number'
      ? [{ value, name: name === value ? undefined : name }]
      : [],
  );
  return options.length > 0 ? { kind: 'enum', options } : unknownType;
}

/** The type that a zod schema describes. It reads only definitions, so `zod` and `zod/mini` both work. */
export function typeOfSchema(schema: $ZodType): ValueType {
  const definition = definitionOf(schema);
  const values = schema._zod.values ?? new Set();
  switch (definition.type) {
    case 'string':
      return { kind: formatOf(schema) === 'date' ? 'day' : 'string' };
    case 'number':
    case 'bigint':
    case 'boolean':
    case 'file':
      return { kind: definition.type };
    case 'date':
      return { kind: 'instant' };
    case 'enum':
      // A numeric TypeScript enum also maps each number back to its name; `values` leaves those out.
      return enumType(Object.entries(definition.entries).filter(([, value]) => values.has(value)));
    case 'literal':
    case 'union':
      return enumType([...values].map((value) => [undefined, value]));
    case 'array':
      return { kind: 'list', item: typeOfSchema(definition.element) };
    case 'set':
      return { kind: 'list', item: typeOfSchema(definition.valueType), set: true };
    case 'object':
      return objectType(schema, definition.shape);
    case 'optional':
      return { ...typeOfSchema(definition.innerType), optional: true };
    case 'nullable':
      return { ...typeOfSchema(definition.innerType), nullable: true };
    case 'pipe':
      return typeOfSchema(definition.in);
    case 'custom': {
      const type = schema._zod.bag.Class as Class | undefined;
      return type ? typeOfClass(type) : unknownType;
    }
    default:
      return 'innerType' in definition ? typeOfSchema(definition.innerType) : unknownType;
  }
}

/** Sharpens a declared type with what its schema knows: a string may be a day, or one of a few values. */
export function refineType(declared: ValueType, hint: ValueType): ValueType {
  if (hint.kind === 'unknown') return declared;
  if (declared.kind === 'unknown') return { ...hint, nullable: hint.nullable ?? declared.nullable };
  const absence = {
    optional: declared.optional ?? hint.optional,
    nullable: declared.nullable ?? hint.nullable,
  };
  if (declared.kind === 'list' && hint.kind === 'list') {
    return { ...declared, item: refineType(declared.item, hint.item), ...absence };
  }
  const isWide = declared.kind === 'string' || declared.kind === 'number';
  return { ...(isWide && (hint.kind === 'enum' || hint.kind === 'day') ? hint : declared), ...absence };
}
