import type { ColumnInfo, ValueKind } from './description.ts';
import type { ColumnRow, TypeRow } from './postgres-catalog.ts';

const kinds = new Map<string, [kind: ValueKind, bits?: number]>([
  ['text', ['text']],
  ['varchar', ['text']],
  ['bpchar', ['text']],
  ['citext', ['text']],
  ['name', ['text']],
  ['int2', ['integer', 16]],
  ['int4', ['integer', 32]],
  ['int8', ['integer', 64]],
  ['float4', ['float', 32]],
  ['float8', ['float', 64]],
  ['numeric', ['decimal']],
  ['money', ['decimal']],
  ['bool', ['boolean']],
  ['date', ['day']],
  ['time', ['time']],
  ['timestamp', ['local']],
  ['timestamptz', ['instant']],
  ['uuid', ['uuid']],
  ['json', ['json']],
  ['jsonb', ['json']],
  ['bytea', ['bytes']],
]);

const quotedText = /'((?:[^']|'')*)'/g;
const quotedName = /"(?:[^"]|"")*"/g;
const cast = String.raw`::(?:"(?:[^"]|"")*"|[\p{L}\p{N}_. ])+(?:\([\d,]+\)[a-z ]*)?(?:\[\])*`;
const constantText = new RegExp(`^${quotedText.source}(?:${cast})?$`, 'u');
const constantNumber = new RegExp(String.raw`^\(*'?(-?[\d.]+|true|false)'?(?:\)|${cast})*$`, 'u');
const constantNull = new RegExp(`^NULL(?:${cast})?$`, 'u');

const unquoted = (text: string): string => text.replaceAll("''", "'");

function defaultFrom(expression: string | null | undefined): ColumnInfo['default'] {
  if (!expression || constantNull.test(expression)) return undefined;
  const literal = (constantText.exec(expression) ?? constantNumber.exec(expression))?.[1];
  return literal === undefined ? { expression } : { literal: unquoted(literal) };
}

/** The texts of `CHECK (x IN ('a', 'b'))`, which PostgreSQL prints with `= ANY` and many casts. */
function labelsIn(check: string): string[] | undefined {
  const labels: string[] = [];
  const outline = check
    .replace(new RegExp(`${quotedName.source}|${quotedText.source}`, 'g'), (_, text?: string) => {
      if (text === undefined) return 'name';
      labels.push(unquoted(text));
      return '?';
    })
    .replace(/::(character varying|[\w.]+)(\[\])?/g, '')
    .replace(/^CHECK \(+/, '')
    .replace(/(?<!\w)\(|\)/g, '');
  const isList = /^(\w+ IS NULL OR )?\w+ = ANY ARRAY\[\?(, \?)*\]( OR \w+ IS NULL)?$/.test(outline);
  return isList ? [...new Set(labels)] : undefined;
}

/** A modifier holds a type's size, after four bytes of header. */
function sizeOf(type: string, modifier: number): Pick<ColumnInfo, 'length' | 'precision' | 'scale'> {
  const size = modifier - 4;
  if (size < 0) return {};
  if (type === 'varchar' || type === 'bpchar') return { length: size };
  // The scale has eleven bits, with a sign.
  return type === 'numeric' ? { precision: size >> 16, scale: ((size & 0x7ff) ^ 1024) - 1024 } : {};
}

/** A type, and those that it is a domain or an array of. */
function layersOf(oid: number, types: ReadonlyMap<number, TypeRow>): TypeRow[] {
  const type = types.get(oid)!;
  const inner = type.base ?? type.item;
  return inner ? [type, ...layersOf(inner, types)] : [type];
}

/** `checks` are those that speak of this column alone. */
export function postgresColumn(
  row: ColumnRow,
  types: ReadonlyMap<number, TypeRow>,
  { checks, isIndexed, mayUseSchema }: { checks: string[]; isIndexed: boolean; mayUseSchema: boolean },
): ColumnInfo {
  const layers = layersOf(row.type, types);
  const base = layers.at(-1)!;
  const arrayAt = layers.findIndex(({ item }) => item);
  const domains = arrayAt < 0 ? layers : layers.slice(0, arrayAt);
  const [kind, bits] = base.labels ? (['enum'] as const) : (kinds.get(base.name) ?? ['other']);
  const modifier = [row, ...layers].find((each) => each.modifier >= 0)?.modifier ?? -1;
  const expression = row.isComputed
    ? undefined
    : (row.default ?? domains.find((each) => each.default)?.default);
  const isCounter = row.identity !== '' || /^nextval\([^()]*(\([^()]*\)[^()]*)?\)$/.test(expression ?? '');
  const allChecks = [...checks, ...layers.flatMap((each) => each.checks ?? [])];
  return {
    name: row.name,
    kind,
    isArray: arrayAt >= 0,
    declaredType: row.declaredType,
    baseType: base.name.toLowerCase(),
    isRequired: row.isRequired || domains.some(({ isRequired }) => isRequired),
    bits,
    ...sizeOf(base.name, modifier),
    labels: base.labels ?? (kind === 'text' ? allChecks.map(labelsIn).find(Boolean) : undefined),
    default: defaultFrom(expression),
    generated: row.isComputed ? 'computed' : isCounter ? 'counter' : undefined,
    isAlways: row.identity === 'a' || undefined,
    isIndexed,
    may: {
      read: mayUseSchema && row.read,
      insert: mayUseSchema && row.insert,
      update: mayUseSchema && row.update,
    },
    comment: row.comment ?? undefined,
  };
}
