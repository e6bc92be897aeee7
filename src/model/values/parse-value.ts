import type { ValueType } from '../facts/shape.ts';
import { messageOf, Refusal } from '../text/language.ts';
import { isDay } from './day.ts';
import { parseNumber } from './number-text.ts';

/** Reads a typed text as a scalar of a type. Throws a message for the user where it is none. */
export function parseValue(text: string, type: ValueType, locale: string | undefined): unknown {
  switch (type.kind) {
    case 'number':
    case 'bigint':
      return parseNumber(text, type.kind, locale);
    case 'custom':
      try {
        return type.codec.parse(text, locale);
      } catch (error) {
        throw new Refusal(messageOf(error));
      }
    case 'boolean':
      if (text !== 'true' && text !== 'false') throw new Refusal('This value is not valid');
      return text === 'true';
    case 'day':
    case 'instant':
      if (!isDay(type.kind === 'day' ? text : text.slice(0, 10)) || Number.isNaN(Date.parse(text)))
        throw new Refusal('Enter a valid date');
      return type.kind === 'day' ? text : new Date(text);
    default:
      return text;
  }
}
