import { isSeveralCells } from '../../../model/values/number-text.ts';

export type DecimalSign = 'point' | 'comma';

const currency = String.raw`(?:[A-Z]{0,2}\p{Sc}|[A-Z]{3}|kr\.?|zł|Kč|Fr\.?)`;
const decorated = new RegExp(
  String.raw`^(\()?([-+]?)\s*(?:${currency}\s*)?([-+]?)\s*([\d.,'’\s]*\d[.,]?)(e[-+]?\d+)?\s*(%|${currency})?\s*(-?)\)?$`,
  'iu',
);

const wellFormed = {
  point: /^(\d*|[1-9]\d{0,2}([,_]\d{2,3})*[,_]\d{3})(?:\.(\d*))?$/,
  comma: /^(\d*|[1-9]\d{0,2}([._]\d{2,3})*[._]\d{3})(?:,(\d*))?$/,
};

/** A number as people write it, in the plain form that `Number` reads. Undefined where it is none under that decimal sign. */
export function plainNumber(text: string, sign: DecimalSign): string | undefined {
  if (/^-?\d+$/.test(text) || (sign === 'point' && /^-?\d+\.\d+$/.test(text))) return text;
  if (isSeveralCells(text)) return undefined;
  const [, bracket, before, within, digits, exponent = 'e0', unit, after] =
    decorated.exec(
      text
        .normalize('NFKC')
        .replace(/[\u2212\u2013]/g, '-')
        .replace(/\p{Cf}/gu, '')
        .trim(),
    ) ?? [];
  const [, whole, , fraction = ''] =
    (digits && wellFormed[sign].exec(digits.trim().replace(/['’\s]/g, '_'))) || [];
  const signs = [bracket, before, within, after].filter(Boolean);
  // A word of three small letters is a unit, not a currency.
  if (
    whole === undefined ||
    signs.length > 1 ||
    Boolean(bracket) !== text.trim().endsWith(')') ||
    /[a-z]{3}/.test(text)
  )
    return undefined;
  const power = Number(exponent.slice(1)) - (unit === '%' ? 2 : 0);
  return `${signs.length > 0 && signs[0] !== '+' ? '-' : ''}${whole.replace(/\D/g, '') || 0}${fraction && `.${fraction}`}${power === 0 ? '' : `e${power}`}`;
}

/** A number as text that can be read in only one way: 1.234 could be over a thousand, but 1.2340 cannot. */
export const unmistakable = (value: number | string): string =>
  String(value).replace(/^-?[1-9]\d{0,2}\.\d{3}$/, '$&0');
