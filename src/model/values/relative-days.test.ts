import { expect, test } from 'vitest';
import { daysOf } from './relative-days.ts';

const sunday = new Date('2024-03-31T23:30');

test.each([
  ['today', '2024-03-31', '2024-03-31'],
  ['yesterday', '2024-03-30', '2024-03-30'],
  ['tomorrow', '2024-04-01', '2024-04-01'],
  ['beforeToday', undefined, '2024-03-30'],
  ['afterToday', '2024-04-01', undefined],
  ['last30Days', '2024-03-02', '2024-03-31'],
  ['next7Days', '2024-03-31', '2024-04-06'],
  ['thisWeek', '2024-03-25', '2024-03-31'],
  ['nextWeek', '2024-04-01', '2024-04-07'],
  ['lastMonth', '2024-02-01', '2024-02-29'],
  ['lastQuarter', '2023-10-01', '2023-12-31'],
  ['thisYear', '2024-01-01', '2024-12-31'],
])('%s runs from %s to %s', (name, gte, lte) => expect(daysOf(name, sunday)).toEqual({ gte, lte }));

test.each(['', 'last0Days', 'last99999999999Days', 'thisDecade'])('%j names no days', (name) =>
  expect(daysOf(name)).toBeUndefined(),
);
