import type { $ZodType } from 'zod/v4/core';
import { Action, Format, Property, type PropertyOptions } from './decorators.ts';
import type { ParameterFacts } from './facts.ts';
import { argumentsOf } from './marks.ts';
import { refineType, schemaWidget } from './schema-hints.ts';
import { type Declaration, type HintedTypes, type Member, unknownType, type ValueType } from './shape.ts';

const isSchema = (value: object | undefined): value is $ZodType => value !== undefined && '_zod' in value;

function describe(
  types: HintedTypes,
  declared: ValueType,
  schema: $ZodType | undefined,
  options: PropertyOptions = {},
) {
  let type = schema ? refineType(declared, types.ofSchema(schema)) : declared;
  if (typeof options.type === 'function' && (type.kind === 'unknown' || type.kind === 'list')) {
    const named = options.type();
    type =
      typeof named === 'function'
        ? { ...types.ofClass(named), optional: type.optional, nullable: type.nullable }
        : { kind: 'list', item: types.ofClass(named[0]), set: type.kind === 'list' && type.set };
  }
  return { type, schema, options: { widget: schema && schemaWidget(schema), ...options } };
}

export function propertyOf(declared: Declaration, types: HintedTypes): Member {
  const { name, marks, doc, place, unset } = declared;
  const [first, second] = argumentsOf(marks, Property) ?? [];
  return {
    name,
    role: 'property',
    ...(isSchema(first)
      ? describe(types, declared.type, first, second)
      : describe(types, declared.type, undefined, first ?? second)),
    marks,
    rules: {},
    parameters: [],
    writable: !(declared.readonly || declared.async || marks.Inverse || marks.Rollup),
    async: declared.async,
    format: argumentsOf(marks, Format)?.[0],
    unset,
    doc,
    place,
  };
}

export function actionOf(declared: Declaration, types: HintedTypes): Member {
  const { name, type, marks, doc, place } = declared;
  const schemas = argumentsOf(marks, Action)?.[0]?.parameters ?? {};
  const written = declared.parameters ?? [];
  // Without the plugin, only the number of parameters is known.
  const nameless = written.every((parameter) => parameter.name === '');
  const parameters = nameless
    ? Object.keys(schemas).map((key) => ({ name: key, type: unknownType }))
    : written;
  return {
    name,
    role: 'action',
    type,
    marks,
    rules: {},
    parameters: parameters.map((parameter) => parameterOf(parameter, schemas, types)),
    options: {},
    writable: true,
    format: argumentsOf(marks, Format)?.[0],
    static: declared.static,
    undescribed: parameters.length < written.length,
    doc,
    place,
  };
}

function parameterOf(
  parameter: ParameterFacts<ValueType>,
  schemas: Readonly<Record<string, $ZodType>>,
  types: HintedTypes,
): Member {
  return {
    ...parameter,
    ...describe(
      types,
      parameter.type,
      isSchema(schemas[parameter.name]) ? schemas[parameter.name] : undefined,
    ),
    role: 'parameter',
    marks: {},
    rules: {},
    parameters: [],
    writable: true,
    unset: true,
  };
}
