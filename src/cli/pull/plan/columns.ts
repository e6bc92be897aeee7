/** What the name and the type of a column suggest. */
import type { ColumnInfo, TableInfo } from '../../../stores/sql/foreign/schema/description.ts';
import { wordsOf } from './names.ts';

const secretWord = /^(pass(word|wd|phrase|code)?|pwd?|secret|token|credential|salt|t?otp)s?$/;

const secretEnding = new RegExp(
  '(password|passwd|secret|token|(recovery|backup)code|' +
    '(api|app|access|private|secret|sign(ing)?|encryption|crypto|master|session|auth|client|consumer|license|' +
    'activation|reset|recovery|security|shared|webhook|stream|ssh|hmac|jwt|mfa|stripe)key)' +
    's?(hash(ed)?|digest|salt|encrypted|ciphertext)?$',
);

/** `token_type` and `password_changed_at` tell about a secret, and are none. */
const harmlessEnding =
  /^(id|type|kind|name|label|status|policy|algorithm|method|url|uri|endpoint|at|on|date|count)$/;

export function isSecret(table: TableInfo, { name, kind, labels }: ColumnInfo): boolean {
  if (labels || !['text', 'bytes', 'json', 'uuid', 'other'].includes(kind)) return false;
  const words = wordsOf(name);
  if (secretEnding.test(words.join(''))) return true;
  if (words.some((word) => secretWord.test(word))) return !harmlessEnding.test(words.at(-1)!);
  const holdsSecrets = /(token|secret|credential|password|key)s?$/i.test(table.name);
  return holdsSecrets && /^(hashed)?(key|value|hash|digest)(hash|digest)?$/.test(words.join(''));
}

/** What is kept for searching, and means nothing to a reader. */
export const isSearchIndex = ({ baseType }: ColumnInfo): boolean =>
  /^(ts|half|sparse)?vec(tor)?$/.test(baseType);

export const isPlainText = ({ kind, isArray, labels }: ColumnInfo): boolean =>
  kind === 'text' && !isArray && !labels;

export function isLongText(column: ColumnInfo): boolean {
  if (column.baseType === 'xml') return !column.isArray;
  const isProse = /(description|notes?|comments?|remarks?|body|content|message|bio(graphy)?|^text)$/i.test(
    column.name,
  );
  return (
    isPlainText(column) &&
    (column.length ?? Infinity) > 255 &&
    (isProse || /^(long|medium)text$/.test(column.baseType))
  );
}

/** When a row was made or changed. */
export const isTimestamp = ({ name, kind }: ColumnInfo): boolean =>
  (kind === 'local' || kind === 'instant') && /^(date_?)?(last_?)?(creat|insert|add|updat|modif)/i.test(name);

export const fillsItself = (column: ColumnInfo): boolean =>
  column.generated !== undefined || (column.default !== undefined && 'expression' in column.default);

export const columnCalled = (table: TableInfo, name: string): ColumnInfo =>
  table.columns.find((column) => column.name === name)!;
