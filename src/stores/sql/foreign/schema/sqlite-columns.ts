import type { ColumnInfo, ValueKind } from './description.ts';

/** SQLite takes any words as a type. These are the ones that applications and their mappers write, in this order. */
const kinds: [RegExp, ValueKind][] = [
  [/^bool(ean)?$/, 'boolean'],
  [/^timestamptz$|^timestamp with time zone$/, 'instant'],
  [/^(small)?datetime2?$|^timestamp\b/, 'local'],
  [/^date$/, 'day'],
  [/^time$/, 'time'],
  [/\b(tiny|small|medium|big|u)?int(eger|\d+)?\b|^year$|^(big)?serial$/, 'integer'],
  [/^jsonb?$/, 'json'],
  [/^uuid$/, 'uuid'],
  [/char|clob|text|^string$|^enum$|^set$/, 'text'],
  [/blob|binary|^bytea$/, 'bytes'],
  [/real|floa|doub/, 'float'],
  [/^(decimal|numeric|number|money)\b/, 'decimal'],
];

type TypeInfo = Pick<
  ColumnInfo,
  'kind' | 'declaredType' | 'baseType' | 'bits' | 'length' | 'precision' | 'scale'
>;

export function sqliteType(declaredType: string): TypeInfo {
  const baseType = declaredType
    .replace(/\(.*\)/, ' ')
    .replace(/\s+/g, ' ')
    .trim()
    .toLowerCase();
  const [, size, scale = '0'] = /\(\s*(\d+)\s*(?:,\s*(\d+)\s*)?\)/.exec(declaredType) ?? [];
  const isFlag = baseType === 'tinyint' && size === '1';
  const kind = isFlag ? 'boolean' : (kinds.find(([pattern]) => pattern.test(baseType))?.[1] ?? 'other');
  const type: TypeInfo = { kind, declaredType, baseType };
  if (kind === 'integer' || kind === 'float') return { ...type, bits: 64 };
  if (!Number(size)) return type;
  if (kind === 'decimal') return { ...type, precision: Number(size), scale: Number(scale) };
  return kind === 'text' ? { ...type, length: Number(size) } : type;
}

function constantIn(expression: string): string | undefined {
  const [, quote, text] = /^(['"])((?:(?!\1)[^]|\1\1)*)\1$/.exec(expression) ?? [];
  if (quote) return text!.replaceAll(quote + quote, quote);
  if (/^(true|false)$/i.test(expression)) return /^t/i.test(expression) ? '1' : '0';
  return /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(expression) ? expression.replace(/^\+/, '') : undefined;
}

export function sqliteDefault(expression: string | null, kind: ValueKind): ColumnInfo['default'] {
  if (expression === null || /^null$/i.test(expression)) return undefined;
  const literal = constantIn(expression);
  if (literal === undefined) return { expression };
  return { literal: kind === 'boolean' ? String(/^(1|t|true)$/i.test(literal)) : literal };
}
