import { afterEach, describe, expect, test, vi } from 'vitest';
import { bookingLists } from '../fixtures/booking-lists.ts';
import { daysAround, firstWeekday, movedTo, stepFrom } from './days.ts';
import { loadDays, locationOfDay, nearestDay } from './find-events.ts';

afterEach(() => vi.unstubAllEnvs());

const march = daysAround('2025-03-15', 'month', 1);

const calendarOf = ({ screen, entity, records, state }) => ({
  screen,
  entity,
  query: records.query,
  column: state.getState().view.arrangement.column,
});

const namesIn = (days) =>
  Object.fromEntries([...days].map(([day, { events }]) => [day, events.map(({ label }) => label).join()]));

test('a month is whole weeks, from the first weekday of the locale', () => {
  const ends = (day, span, locale) => {
    const days = daysAround(day, span, firstWeekday(locale));
    return [days[0], days.at(-1)];
  };
  expect(ends('2025-03-15', 'month', 'de-DE')).toEqual(['2025-02-24', '2025-04-06']);
  expect(ends('2026-02-28', 'month', 'en-US')).toEqual(['2026-02-01', '2026-02-28']);
  expect(ends('2025-01-01', 'week', 'ar-EG')).toEqual(['2024-12-28', '2025-01-03']);
  expect(stepFrom('2025-01-31', 'month', 1)).toBe('2025-02-01');
});

test('a move keeps the time by the clock, also across a change of it', () => {
  vi.stubEnv('TZ', 'Europe/Oslo');
  expect(movedTo('2025-03-30', new Date('2025-03-29T18:30Z'))).toEqual(new Date('2025-03-30T17:30Z'));
  expect(movedTo('2025-03-30', new Date('2025-03-29T01:30Z'))).toEqual(new Date('2025-03-30T01:30Z'));
  expect(movedTo('2025-03-30', '2025-03-29T02:30:15')).toBe('2025-03-30T02:30:15');
  expect(movedTo('2025-03-30', '2025-03-29')).toBe('2025-03-30');
});

describe.each(bookingLists)('%s', (_, open) => {
  test.each([
    ['day', { '2025-03-03': 'Banquet', '2025-03-31': 'Choir' }],
    ['startsAt', { '2025-03-29': 'Banquet', '2025-04-01': 'Choir' }],
    ['doorsOpen', { '2025-03-31': 'Banquet', '2025-04-01': 'Choir' }],
    ['day&day.lte=2025-03-30', { '2025-03-03': 'Banquet' }],
    ['day&q=choir', { '2025-03-31': 'Choir' }],
  ])('calendar=%s', async (params, names) => {
    vi.stubEnv('TZ', 'Europe/Oslo');
    const calendar = calendarOf(await open(`/Booking?calendar=${params}`));
    expect(namesIn(await loadDays(calendar, march, 4))).toEqual(names);
  });

  test('a busy day has its count and its first few records, and a way to the rest', async () => {
    const page = await open('/Booking?calendar=day&state.in=requested', 30 + 31 * 20);
    const calendar = calendarOf(page);
    const days = await loadDays(calendar, march, 2);
    expect([...days.values()].map(({ events }) => events.length)).toEqual(Array(31).fill(2));
    expect(days.get('2025-03-10').count).toBe(50);
    expect(namesIn(days)['2025-03-31']).toBe('Guest 0030,Guest 0061');
    expect(locationOfDay(page, calendar.column, '2025-03-10')).toBe(
      '/Booking?state.in=requested&day.gte=2025-03-10&day.lte=2025-03-10',
    );
  });

  test('the nearest day is the next with a record, or else the last', async () => {
    const calendar = calendarOf(await open('/Booking?calendar=day'));
    expect(await nearestDay(calendar, '2025-05-01')).toBe('2025-12-24');
    expect(await nearestDay(calendar, '2030-01-01')).toBe('2025-12-24');
    expect(await nearestDay(calendar, '2020-01-01')).toBe('2025-03-03');
  });
});
