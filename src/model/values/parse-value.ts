import type { ValueType } from '../facts/shape.ts';
import { messageOf, Refusal } from '../text/language.ts';
import { isBytes, isDecimal } from './custom-types.ts';
import { isDay } from './day.ts';
import { parseNumber } from './number-text.ts';
import { instantAt } from './wall-clock.ts';

/** Reads a typed text as a scalar of a type. Throws a message for the user where it is none. */
export function parseValue(
  text: string,
  type: ValueType,
  locale: string | undefined,
  format?: Intl.NumberFormatOptions,
): unknown {
  switch (type.kind) {
    case 'number':
    case 'bigint':
      return parseNumber(text, type.kind, locale, format);
    case 'custom':
      try {
        if (type.codec.parse) return type.codec.parse(text, locale);
        return type.codec.load(isDecimal(type) ? parseNumber(text, 'decimal', locale, format) : text);
      } catch (error) {
        if (isBytes(type)) throw new Refusal('This is not Base64');
        throw error instanceof Refusal && !type.codec.parse ? error : new Refusal(messageOf(error));
      }
    case 'boolean':
      if (text !== 'true' && text !== 'false') throw new Refusal('This value is not valid');
      return text === 'true';
    case 'day':
    case 'instant':
      if (!isDay(type.kind === 'day' ? text : text.slice(0, 10)) || Number.isNaN(Date.parse(text)))
        throw new Refusal('Enter a valid date');
      if (type.kind === 'day') return text;
      return /T[\d:.]+$/.test(text) ? instantAt(text) : new Date(text);
    default:
      return text;
  }
}
