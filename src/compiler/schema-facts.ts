import type { Expression } from 'typescript/ast';
import type { Type } from 'typescript/sync';
import type { TypeFacts } from '../model/facts/facts.ts';
import { initializerBehind } from './literal.ts';
import { typeOf } from './questions.ts';
import type { TypeReader } from './type-reader.ts';

/** What a zod schema says of a type, read from the schema's own type. Undefined for anything but a schema. */
export function schemaFacts(node: Expression, reader: TypeReader): TypeFacts | undefined {
  const { checker } = reader.source;
  const at = (from: Type, ...names: string[]): Type | undefined =>
    names.reduce<Type | undefined>((type, name) => {
      const symbol = type && checker.getPropertyOfType(type, name);
      return symbol && typeOf(reader.source, symbol);
    }, from);
  const written = initializerBehind(node, checker) ?? node;

  function read(schema: Type): TypeFacts | undefined {
    const [definition, output] = [at(schema, '_zod', 'def'), at(schema, '_zod', 'output')];
    if (!definition || !output) return undefined;
    const says = (name: string, value: string): boolean => {
      const type = at(definition, name);
      return type !== undefined && type.isStringLiteralType() && type.value === value;
    };
    const inner =
      at(definition, 'innerType') ??
      at(definition, 'in') ??
      at(definition, 'element') ??
      at(definition, 'valueType');
    const within = inner && read(inner);
    if (within && (says('type', 'array') || says('type', 'set')))
      return { kind: 'list', item: within, set: says('type', 'set') };
    if (within && says('type', 'optional')) return { ...within, optional: true };
    if (within && says('type', 'nullable')) return { ...within, nullable: true };
    // The type of `z.string().date()` is that of any string, so its text has to tell.
    const isDay = says('format', 'date') || (says('type', 'string') && /\bdate\(/.test(written.getText()));
    return within ?? (isDay ? { kind: 'day' } : reader.read(output, written));
  }
  return read(checker.getTypeAtLocation(node));
}
