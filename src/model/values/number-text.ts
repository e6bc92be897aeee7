import { exactText, numberFormat } from '../elements/labels.ts';
import { Refusal } from '../text/language.ts';
import { decimalText, maxDecimalDigits } from './decimal-text.ts';

interface NumberSymbols {
  decimal: string;
  group: string;
  digits: string[];
}

function symbolsOf(locale: string | undefined): NumberSymbols {
  const parts = numberFormat(locale, { useGrouping: true }).formatToParts(1234567.5);
  const plain = numberFormat(locale, { useGrouping: false });
  return {
    decimal: parts.find((part) => part.type === 'decimal')?.value ?? '.',
    group: parts.find((part) => part.type === 'group')?.value ?? ',',
    digits: Array.from({ length: 10 }, (_, digit) => plain.format(digit)),
  };
}

/** Moves the decimal point in text, since multiplying by 100 turns 0.07 into 7.000000000000001. */
function shifted(value: number | string, places: number): number {
  const [digits, exponent = 0] = String(value).split('e');
  return Number(`${digits}e${Number(exponent) + places}`);
}

/** A number as it stands in an input: every digit, no grouping and no currency sign. Text is a decimal's digits. */
export function editableNumber(
  value: number | bigint | string,
  locale: string | undefined,
  format?: Intl.NumberFormatOptions,
): string {
  const minimumFractionDigits = format
    ? numberFormat(locale, format).resolvedOptions().minimumFractionDigits
    : 0;
  const shown = format?.style === 'percent' && typeof value === 'number' ? shifted(value, 2) : value;
  const options = { useGrouping: false, minimumFractionDigits, maximumFractionDigits: 20 };
  if (typeof shown !== 'string') return numberFormat(locale, options).format(shown);
  const digits = decimalText(format?.style === 'percent' ? `${shown}e2` : shown);
  return digits ? exactText(digits, locale, options) : shown;
}

/** The stored form of a well-formed number. Throws where it has too many digits. */
export function exactDigits(text: string): string {
  const digits = decimalText(text);
  if (digits) return digits;
  throw new Refusal('A number may have at most {limit} digits on either side of its point', {
    limit: maxDecimalDigits,
  });
}

/** Whether a float surely has the digits that were written for it, which holds for up to 15 of them. */
export const isFaithful = (number: number): boolean =>
  Math.abs(number) < 1e15 && Number(number.toPrecision(15)) === number;

/** Whether a text is several cells of a spreadsheet, which tabs and line breaks keep apart. */
export const isSeveralCells = (text: string): boolean => /[\t\n\r]/.test(text.trim());

/**
 * Reads a number as it is typed in a locale. A group separator counts only in its proper place,
 * so a German user's "1.5" is refused rather than read as 15. A decimal comes in its stored form.
 */
export function parseNumber(
  typed: string,
  kind: 'number' | 'bigint' | 'decimal',
  locale: string | undefined,
  format?: Intl.NumberFormatOptions,
): number | bigint | string {
  if (isSeveralCells(typed)) throw new Refusal('Enter one number, not several');
  const { decimal, group, digits } = symbolsOf(locale);
  const text = typed
    .normalize('NFKC')
    .replace(/\p{Nd}/gu, (digit) => (digits.includes(digit) ? String(digits.indexOf(digit)) : digit))
    .replace(/[\p{Cf}\p{Sc}%]/gu, '')
    .replace('\u2212', '-')
    .trim()
    .replace(/[\s'’]/g, group);
  // Where the point has no other job, keyboards that lack the locale's separator may use it.
  const [whole = '', fraction = '', ...more] = (group === '.' ? text : text.replace('.', decimal)).split(
    decimal,
  );
  const plainWhole = whole.replaceAll(group, '_');
  const isWellFormed =
    more.length === 0 &&
    /^[-+]?(\d*|[1-9]\d{0,2}(_\d{2,3})*_\d{3})$/.test(plainWhole) &&
    /^\d*$/.test(fraction);
  const integer = plainWhole.replaceAll('_', '');
  if (!isWellFormed || whole.includes('_') || !/\d/.test(integer + fraction)) {
    throw kind === 'bigint'
      ? new Refusal('Enter a whole number')
      : new Refusal('Enter a number, such as {example}', { example: editableNumber(1234.5, locale) });
  }
  if (kind === 'bigint') {
    if (/[1-9]/.test(fraction)) throw new Refusal('Enter a whole number');
    return BigInt(/\d/.test(integer) ? integer : 0);
  }
  if (kind === 'decimal')
    return exactDigits(`${integer}.${fraction}e${format?.style === 'percent' ? -2 : 0}`);
  const value = shifted(`${integer}.${fraction}0`, format?.style === 'percent' ? -2 : 0);
  if (Math.abs(value) > Number.MAX_SAFE_INTEGER) throw new Refusal('This number is too large');
  return value === 0 ? 0 : value;
}
