/** Values that are shown and edited as JSON. Reading them from text is in read-json.ts. */
import type { JsonSchema } from '../facts/facts.ts';
import type { ValueType } from '../facts/shape.ts';

/** Leaves room within the nesting that a server takes, and ends a circle. */
export const maxJsonDepth = 20;

export function jsonSchemaOf(type: ValueType): JsonSchema | undefined {
  const items = type.kind === 'list' && !type.set && jsonSchemaOf(type.item);
  if (items) return { type: 'array', items };
  return type.kind === 'unknown' ? type.json : undefined;
}

export const isPlainObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;

/** What a schema says of an item or a field. False where it allows none. */
export function schemaAt(schema: JsonSchema, key: string | number): JsonSchema | false {
  if (typeof key === 'number') return schema.prefixItems?.[key] ?? schema.items ?? {};
  const { properties = {}, additionalProperties = {} } = schema;
  return Object.hasOwn(properties, key) ? properties[key]! : additionalProperties;
}

/** Whether a value comes back from its JSON text as what it is. A `Map` does only where one is declared. */
export function isJson(value: unknown, schema: JsonSchema, depth = 0): boolean {
  if (typeof value === 'number') return Number.isFinite(value);
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return true;
  if (depth >= maxJsonDepth) return false;
  if (schema.anyOf) return schema.anyOf.some((each) => isJson(value, each, depth));
  const fits = (item: unknown, key: string | number): boolean =>
    isJson(item, schemaAt(schema, key) || {}, depth + 1);
  if (Array.isArray(value)) return value.every(fits);
  const entries =
    value instanceof Map ? schema['x-map'] && [...value] : isPlainObject(value) && Object.entries(value);
  return entries ? entries.every(([key, item]) => item === undefined || fits(item, String(key))) : false;
}

export const freeJsonText = (value: unknown, indent?: number): string =>
  JSON.stringify(
    value,
    (_, each: unknown) => (each instanceof Map ? Object.fromEntries(each) : each),
    indent,
  );
