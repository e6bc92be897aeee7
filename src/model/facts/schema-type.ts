import type { $ZodType } from 'zod/v4/core';
import { buildShape } from './build-shape.ts';
import type { Class, EnumOption } from './facts.ts';
import { clockOf, definitionOf, formatOf } from './schema-hints.ts';
import { type Declaration, type HintedTypes, once, unknownType, type ValueType } from './shape.ts';

const objectTypes = new WeakMap<$ZodType, ValueType>();

function objectType(
  schema: $ZodType,
  fields: Readonly<Record<string, $ZodType>>,
  types: HintedTypes,
): ValueType {
  const declarations = (): Declaration[] =>
    Object.entries(fields).map(([name, field]) => ({
      name,
      form: 'field',
      type: unknownType,
      marks: { Property: [field] },
    }));
  const type = objectTypes.get(schema) ?? {
    kind: 'object',
    shape: once(() =>
      buildShape({ name: 'Object', marks: {}, declarations: declarations(), typed: true }, types),
    ),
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
export function typeOfSchema(schema: $ZodType, types: HintedTypes): ValueType {
  const definition = definitionOf(schema);
  const values = schema._zod.values ?? new Set();
  switch (definition.type) {
    case 'string':
      return formatOf(schema) === 'date' ? { kind: 'day' } : { kind: 'string', clock: clockOf(schema) };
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
      return { kind: 'list', item: typeOfSchema(definition.element, types) };
    case 'set':
      return { kind: 'list', item: typeOfSchema(definition.valueType, types), set: true };
    case 'object':
      return objectType(schema, definition.shape, types);
    case 'record':
      return { kind: 'unknown', name: 'Record', json: { type: 'object' } };
    case 'map':
      return {
        kind: 'unknown',
        name: 'Map',
        json: {
          type: 'object',
          'x-map': true,
          'x-numberKeys': definitionOf(definition.keyType).type === 'number',
        },
      };
    case 'unknown':
      return { kind: 'unknown', name: 'unknown', json: {} };
    case 'optional':
      return { ...typeOfSchema(definition.innerType, types), optional: true };
    case 'nullable':
      return { ...typeOfSchema(definition.innerType, types), nullable: true };
    case 'pipe':
      return typeOfSchema(definition.in, types);
    case 'custom': {
      const type = schema._zod.bag.Class as Class | undefined;
      return type ? types.ofClass(type) : unknownType;
    }
    default:
      return 'innerType' in definition ? typeOfSchema(definition.innerType, types) : unknownType;
  }
}
