/** Makes the value of a free JSON field from what a user gives. It makes only plain objects, lists and maps, never a class. */
import type { JsonSchema } from '../facts/facts.ts';
import { messageOf, Refusal } from '../text/language.ts';
import { decimalText } from './decimal-text.ts';
import { isPlainObject, maxJsonDepth, schemaAt } from './free-json.ts';

type Steps = readonly (string | number)[];

/** The tags by which stored data names a class, a record or a value that JSON lacks. */
const foreignTags = ['$type', '$entity', '$set', '$url', '$of', '$view', '$undeclared'];

/** The items of a list are counted from 1. */
const placeOf = (steps: Steps): string =>
  steps.map((step) => (typeof step === 'number' ? step + 1 : step.slice(0, 40))).join(' › ');

function checkDepth(depth: number): void {
  if (depth >= maxJsonDepth)
    throw new Refusal('JSON may be nested at most {limit} levels deep', { limit: maxJsonDepth });
}

const examples: Record<string, string> = {
  object: '{"…": …}',
  string: '"…"',
  number: '123',
  boolean: 'true / false',
  null: 'null',
};

/** What JSON that fits a schema looks like. */
function exampleOf(schema: JsonSchema): string {
  if (schema.anyOf) return [...new Set(schema.anyOf.map(exampleOf))].join(' / ');
  if ('const' in schema) return JSON.stringify(schema.const);
  if (schema.type === 'array')
    return `[${[...(schema.prefixItems ?? []).map(exampleOf), ...(schema.items === false ? [] : ['…'])].join(', ')}]`;
  return examples[schema.type ?? ''] ?? '…';
}

function typeOf(json: unknown): string {
  if (json === null) return 'null';
  if (Array.isArray(json)) return 'array';
  return typeof json === 'object' && !isPlainObject(json) ? 'class' : typeof json;
}

const isOfKind = (json: unknown, schema: JsonSchema): boolean =>
  'const' in schema ? json === schema.const : (schema.type ?? typeOf(json)) === typeOf(json);

function misfit(schema: JsonSchema, steps: Steps): Refusal {
  const [place, example] = [placeOf(steps), exampleOf(schema)];
  if (steps.length === 0) return new Refusal('Write this in the form {example}', { example });
  if (schema.type === 'number' && !('const' in schema))
    return new Refusal('Give “{place}” a number, without quotes', { place });
  if (example === examples.string) return new Refusal('Give “{place}” a text, in double quotes', { place });
  return new Refusal('Write “{place}” in the form {example}', { place, example });
}

function fitObject(json: Record<string, unknown>, schema: JsonSchema, steps: Steps): object {
  const missing = schema.required?.find((name) => !Object.hasOwn(json, name));
  if (missing !== undefined) throw misfit(schema.properties![missing]!, [...steps, missing]);
  const entries = Object.entries(json).map(([name, item]): [string | number, unknown] => {
    const inner = schemaAt(schema, name);
    const isNumber = Number.isFinite(Number(name)) && String(Number(name)) === name;
    if (!inner || (schema['x-numberKeys'] && !isNumber))
      throw new Refusal('There can be no entry “{place}”', { place: placeOf([...steps, name]) });
    return [schema['x-numberKeys'] ? Number(name) : name, fitJson(item, inner, [...steps, name])];
  });
  return schema['x-map'] ? new Map(entries) : Object.fromEntries(entries);
}

/** The value that some JSON stands for under a schema. Throws a message for the user where it does not fit. */
export function fitJson(json: unknown, schema: JsonSchema, steps: Steps = []): unknown {
  if (schema.anyOf) {
    let refusal: unknown;
    for (const each of schema.anyOf.filter((option) => isOfKind(json, option))) {
      try {
        return fitJson(json, each, steps);
      } catch (error) {
        refusal ??= error;
      }
    }
    throw refusal ?? misfit(schema, steps);
  }
  if (!isOfKind(json, schema)) throw misfit(schema, steps);
  if (json === null || typeof json === 'string' || typeof json === 'boolean' || Number.isFinite(json))
    return json;
  checkDepth(steps.length);
  if (isPlainObject(json)) return fitObject(json, schema, steps);
  if (!Array.isArray(json) || json.length < (schema.minItems ?? 0)) throw misfit(schema, steps);
  return json.map((item: unknown, index) => {
    const inner = schemaAt(schema, index);
    if (!inner) throw misfit(schema, steps);
    return fitJson(item, inner, [...steps, index]);
  });
}

/** Parses JSON, and refuses a number whose digits would change. */
export function parseExactly(text: string): unknown {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    throw new Refusal('This is not valid JSON: {reason}', { reason: messageOf(error) });
  }
  for (const [number] of text
    .replace(/\\./g, '')
    .replace(/"[^"]*"/g, '')
    .matchAll(/-?\d[\d.eE+-]*/g))
    if (decimalText(number) !== decimalText(Number(number)))
      throw new Refusal('Write a number of more than 15 digits as text');
  return json;
}

/** Plain JSON from the form in which it is stored and sent, where maps and some objects are tagged lists of pairs. */
export function untagged(given: unknown, depth = 0): unknown {
  if (!Array.isArray(given) && !isPlainObject(given)) return given;
  checkDepth(depth);
  if (Array.isArray(given)) return given.map((item) => untagged(item, depth + 1));
  const names = Object.keys(given);
  const pairs = names.length === 1 ? (given.$map ?? given.$object) : undefined;
  const isPair = (pair: unknown): boolean =>
    Array.isArray(pair) && pair.length === 2 && ['string', 'number'].includes(typeof pair[0]);
  const isWellFormed = pairs === undefined || (Array.isArray(pairs) && pairs.every(isPair));
  if (!isWellFormed || names.some((name) => foreignTags.includes(name)))
    throw new Refusal('This value is not valid');
  const entries = (pairs as [string, unknown][] | undefined) ?? Object.entries(given);
  return Object.fromEntries(entries.map(([name, item]) => [name, untagged(item, depth + 1)]));
}
