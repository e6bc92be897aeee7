import { ElementFlags, type LiteralType, SymbolFlags, type Type, TypeFlags } from 'typescript/sync';
import type { JsonSchema } from '../model/facts/facts.ts';
import type { OpenFile } from './project.ts';
import { memberTypesOf, typeArgumentsOf } from './questions.ts';

/** Below this, and where a type contains itself, any JSON is taken. */
const maxDepth = 5;

const scalars: [number, JsonSchema][] = [
  [TypeFlags.Any | TypeFlags.Unknown, {}],
  [TypeFlags.StringLike, { type: 'string' }],
  [TypeFlags.NumberLike, { type: 'number' }],
  [TypeFlags.BooleanLike, { type: 'boolean' }],
  [TypeFlags.Null, { type: 'null' }],
];

/** Ends the reading of a type at the first thing in it that JSON lacks. */
class NotJson extends Error {}

const isPresent = (type: Type): boolean => !(type.flags & (TypeFlags.Undefined | TypeFlags.Void));

class SchemaReader {
  readonly #source: OpenFile;
  readonly #within: Type[] = [];

  constructor(source: OpenFile) {
    this.#source = source;
  }

  anyOf(types: readonly Type[]): JsonSchema {
    const read = types.filter(isPresent).map((type) => this.#single(type));
    const anyOf = [...new Map(read.map((schema) => [JSON.stringify(schema), schema])).values()];
    if (anyOf.length === 0) throw new NotJson();
    return anyOf.length === 1 ? anyOf[0]! : { anyOf };
  }

  #read(type: Type): JsonSchema {
    return this.anyOf(type.isUnionType() ? type.getTypes() : [type]);
  }

  #single(type: Type): JsonSchema {
    if (type.flags & (TypeFlags.StringLiteral | TypeFlags.NumberLiteral))
      return { const: (type as LiteralType).value as string | number };
    const flags = type.isIntersectionType()
      ? type.getTypes().reduce((all, each) => all | each.flags, 0)
      : type.flags;
    const [, scalar] = scalars.find(([each]) => flags & each) ?? [];
    if (scalar) return scalar;
    if (!(flags & TypeFlags.Object)) throw new NotJson();
    if (this.#within.includes(type) || this.#within.length >= maxDepth) return {};
    this.#within.push(type);
    const schema = this.#container(type);
    this.#within.pop();
    return schema;
  }

  #container(type: Type): JsonSchema {
    const given = type.isTypeReference() ? typeArgumentsOf(this.#source, type) : [];
    if (type.isTupleType()) {
      const { elementFlags, fixedLength } = type.getTarget();
      const rest = given.slice(fixedLength, elementFlags.length);
      if (rest.length > 1) throw new NotJson();
      return {
        type: 'array',
        prefixItems: given.slice(0, fixedLength).map((each) => this.#read(each)),
        minItems: elementFlags.filter((flags) => flags & ElementFlags.Required).length,
        items: rest[0] ? this.#read(rest[0]) : false,
      };
    }
    const symbol = type.getSymbol();
    if (/^(Readonly)?Array$/.test(symbol?.name ?? '') && given[0])
      return { type: 'array', items: this.#read(given[0]) };
    if (/^(Readonly)?Map$/.test(symbol?.name ?? '') && given[1]) return this.#map(given[0]!, given[1]);
    if ((symbol && symbol.flags & SymbolFlags.Class) || type.getCallSignatures().length > 0)
      throw new NotJson();
    if (type.getProperties().some(({ flags }) => flags & SymbolFlags.Method)) throw new NotJson();
    const members = [...memberTypesOf(this.#source, type)];
    const [index] = type.getIndexInfos();
    if (!index && members.length === 0) throw new NotJson();
    const isRequired = (each: Type): boolean => !each.isUnionType() || each.getTypes().every(isPresent);
    return {
      type: 'object',
      ...(members.length > 0 && {
        properties: Object.fromEntries(members.map(([{ name }, each]) => [name, this.#read(each)])),
        required: members
          .filter(([{ flags }, each]) => !(flags & SymbolFlags.Optional) && isRequired(each))
          .map(([{ name }]) => name),
      }),
      additionalProperties: index ? this.#read(index.valueType) : false,
      ...(index && index.keyType.flags & TypeFlags.NumberLike ? { 'x-numberKeys': true } : {}),
    };
  }

  #map(key: Type, value: Type): JsonSchema {
    const keys = this.#read(key);
    const options = keys.anyOf ?? [keys];
    const [kind, other] = new Set(options.map((each) => each.type ?? typeof each.const));
    if (other || (kind !== 'string' && kind !== 'number')) throw new NotJson();
    const values = this.#read(value);
    const areListed = options.every((each) => 'const' in each);
    return {
      type: 'object',
      'x-map': true,
      ...(kind === 'number' && { 'x-numberKeys': true }),
      ...(areListed && { properties: Object.fromEntries(options.map((each) => [each.const, values])) }),
      additionalProperties: !areListed && values,
    };
  }
}

/** What a type that is one of these may hold, if all of that is JSON. `any` is left out, since it is also what an error gives. */
export function jsonSchemaFor(types: readonly Type[], source: OpenFile): JsonSchema | undefined {
  if (!types.some(({ flags }) => flags & (TypeFlags.Object | TypeFlags.Unknown))) return undefined;
  try {
    return new SchemaReader(source).anyOf(types);
  } catch (error) {
    if (error instanceof NotJson) return undefined;
    throw error;
  }
}
