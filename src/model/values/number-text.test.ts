import fc from 'fast-check';
import { expect, test } from 'vitest';
import { editableNumber, parseNumber } from './number-text.ts';

const locales = fc.constantFrom('en', 'de', 'de-CH', 'fr', 'sv', 'ar-EG', 'fa', 'hi', 'he');

test('a number reads back as it is shown, in any locale, grouped or not', () => {
  const numbers = fc.tuple(fc.integer(), fc.nat(6)).map(([digits, places]) => Number(`${digits}e-${places}`));
  fc.assert(
    fc.property(numbers, fc.bigInt(), locales, (value, big, locale) => {
      expect(parseNumber(editableNumber(value, locale), 'number', locale)).toBe(value);
      expect(parseNumber(value.toLocaleString(locale, { maximumFractionDigits: 6 }), 'number', locale)).toBe(
        value,
      );
      expect(parseNumber(editableNumber(big, locale), 'bigint', locale)).toBe(big);
      const percent = { style: 'percent' };
      expect(parseNumber(editableNumber(value, locale, percent), 'number', locale, percent)).toBe(value);
    }),
    { seed: 3, numRuns: 300 },
  );
});

test.each([
  ['de', '1.5'],
  ['en', '1,5'],
  ['en', '0,123'],
  ['en', '-'],
  ['en', '1e3'],
  ['en', '1.2.3'],
  ['en', '9007199254740993'],
])('in %s, %s is refused rather than misread', (locale, text) =>
  expect(() => parseNumber(text, 'number', locale)).toThrow(/number/),
);

test.each(['12\t345', '12\n345', '12\r\n345\r\n', '$12\t$345'])('the cells %j are not one number', (text) => {
  for (const locale of ['en', 'fr', 'de-CH'])
    for (const kind of ['number', 'bigint', 'decimal'])
      expect(() => parseNumber(text, kind, locale)).toThrow('Enter one number, not several');
});

test('one pasted cell is a number, with its line break and its spaces', () =>
  expect(parseNumber('12 345\r\n', 'number', 'en')).toBe(12345));
