import { afterEach, expect, test, vi } from 'vitest';
import { instantOf } from '../../app/files/formats/dates.ts';
import { parseValue } from './parse-value.ts';
import { instantAt, instantsAt, localText } from './wall-clock.ts';

afterEach(() => vi.unstubAllEnvs());

test('a time that occurs twice stays on its side of the change', () => {
  vi.stubEnv('TZ', 'Europe/Berlin');
  const [first, second] = instantsAt('2025-10-26T02:30');
  expect(instantAt('2025-10-26T02:35', first).toISOString()).toBe('2025-10-26T00:35:00.000Z');
  expect(instantAt('2025-10-26T02:35', second).toISOString()).toBe('2025-10-26T01:35:00.000Z');
});

test('a time that the clocks skip is refused, whether typed or imported', () => {
  vi.stubEnv('TZ', 'Europe/Berlin');
  expect(() => instantAt('2025-03-30T02:30')).toThrow('does not exist');
  expect(() => parseValue('2025-03-30T02:30', { kind: 'instant' }, 'en')).toThrow('does not exist');
  expect(() => instantOf({ day: '2025-03-30', time: '02:30:00' })).toThrow('does not exist');
  expect(instantOf({ day: '2025-03-30', time: '03:00:00.25' }).toISOString()).toBe(
    '2025-03-30T01:00:00.250Z',
  );
});

test.each(['Europe/Berlin', 'Australia/Lord_Howe', 'America/Santiago', 'Africa/Monrovia'])(
  'in %s, the text of any instant leads back to it',
  (zone) => {
    vi.stubEnv('TZ', zone);
    for (const year of [1880, 1972, 2025])
      for (let time = Date.UTC(year, 0); time < Date.UTC(year + 1, 0); time += 50 * 60_000) {
        const instant = new Date(time);
        if (instantAt(localText(instant), instant).getTime() !== time) expect.fail(instant.toISOString());
      }
    expect(localText(instantAt('0099-06-01T12:00'))).toBe('0099-06-01T12:00');
  },
);
