import type { $ZodType } from 'zod/v4/core';
import { typeOfClass } from '../values/live-values.ts';
import { Action, Format, Property, type PropertyOptions } from './decorators.ts';
import type { ParameterFacts } from './facts.ts';
import { argumentsOf } from './marks.ts';
import { refineType, schemaWidget, typeOfSchema } from './schema-type.ts';
import { type Declaration, type Member, unknownType, type ValueType } from './shape.ts';

const isSchema = (value: object | undefined): value is $ZodType => value !== undefined && '_zod' in value;

function describe(declared: ValueType, schema: $ZodType | undefined, options: PropertyOptions = {}) {
  let type = schema ? refineType(declared, typeOfSchema(schema)) : declared;
  if (typeof options.type === 'function' && (type.kind === 'unknown' || type.kind === 'list')) {
    const named = options.type();
    type =
      typeof named === 'function'
        ? { ...typeOfClass(named), optional: type.optional, nullable: type.nullable }
        : { kind: 'list', item: typeOfClass(named[0]), set: type.kind === 'list' && type.set };
  }
  return { type, schema, options: { widget: schema && schemaWidget(schema), ...options } };
}

export function propertyOf(declared: Declaration): Member {
  const { name, marks, doc, place, unset } = declared;
  const [first, second] = argumentsOf(marks, Property) ?? [];
  return {
    name,
    role: 'property',
    ...(isSchema(first)
      ? describe(declared.type, first, second)
      : describe(declared.type, undefined, first ?? second)),
    marks,
    rules: {},
    parameters: [],
    writable: !declared.readonly,
    format: argumentsOf(marks, Format)?.[0],
    unset,
    doc,
    place,
  };
}

export function actionOf(declared: Declaration): Member {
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
    parameters: parameters.map((parameter) => parameterOf(parameter, schemas)),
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
): Member {
  return {
    ...parameter,
    ...describe(parameter.type, isSchema(schemas[parameter.name]) ? schemas[parameter.name] : undefined),
    role: 'parameter',
    marks: {},
    rules: {},
    parameters: [],
    writable: true,
    unset: true,
  };
}
