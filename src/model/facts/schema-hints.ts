/** What a zod schema says of a member, beside its type. */
import type { $ZodType, $ZodTypes } from 'zod/v4/core';
import type { Clock, ValueType } from './shape.ts';

export const definitionOf = (schema: $ZodType): $ZodTypes['_zod']['def'] => (schema as $ZodTypes)._zod.def;

/** A schema's own definition and those of its checks, since `z.email()` and `z.string().email()` say the same. */
export function constraintsOf(
  schema: $ZodType,
): { format?: string; minimum?: unknown; length?: unknown; local?: boolean; precision?: number | null }[] {
  const definition = definitionOf(schema);
  if ('innerType' in definition) return constraintsOf(definition.innerType);
  return [definition, ...(definition.checks ?? []).map((check) => check._zod.def)] as object[];
}

export const formatOf = (schema: $ZodType): string | undefined =>
  constraintsOf(schema).find(({ format }) => format)?.format;

export function clockOf(schema: $ZodType): Clock | undefined {
  const found = constraintsOf(schema).find(
    ({ format, local }) => format === 'time' || (format === 'datetime' && local),
  );
  return found && { hasDay: found.format === 'datetime', precision: found.precision ?? undefined };
}

export function schemaWidget(schema: $ZodType): string | undefined {
  const format = formatOf(schema);
  return format === 'email' || format === 'url' ? format : undefined;
}

/** Sharpens a declared type with what its schema knows: a string may be a day, or one of a few values. */
export function refineType(declared: ValueType, hint: ValueType): ValueType {
  // Without type facts, only a schema can say that a value is free JSON.
  const isUndeclared = declared.kind === 'unknown' && !declared.json && /^(unknown|Map)$/.test(declared.name);
  if (hint.kind === 'unknown') return isUndeclared && hint.json ? { ...declared, json: hint.json } : declared;
  if (declared.kind === 'unknown') return { ...hint, nullable: hint.nullable ?? declared.nullable };
  const absence = {
    optional: declared.optional ?? hint.optional,
    nullable: declared.nullable ?? hint.nullable,
  };
  if (declared.kind === 'list' && hint.kind === 'list') {
    return { ...declared, item: refineType(declared.item, hint.item), ...absence };
  }
  const isWide = declared.kind === 'string' || declared.kind === 'number';
  return {
    ...(isWide && (hint.kind === 'enum' || hint.kind === 'day' || (hint.kind === declared.kind && hint.clock))
      ? hint
      : declared),
    ...absence,
  };
}
