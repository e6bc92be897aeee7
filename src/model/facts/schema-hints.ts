/** What a zod schema says of a member, beside its type. */
import type { $ZodType, $ZodTypes } from 'zod/v4/core';
import type { ValueType } from './shape.ts';

export const definitionOf = (schema: $ZodType): $ZodTypes['_zod']['def'] => (schema as $ZodTypes)._zod.def;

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
