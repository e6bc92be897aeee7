/** The names of model/values/periods.ts, as each database works them out. */
import { sql } from 'kysely';
import type { TimeUnit } from '../../../data/store-query.ts';
import type { Column } from '../../../data/store.ts';
import type { Cell } from './places.ts';
import type { Fragment } from './query-table.ts';

export interface Periods {
  /** A value that is the same throughout a period. */
  of(cell: Cell, column: Column): Fragment;
  /** The period's name for such a value. */
  nameOf(period: Fragment): Fragment;
}

const sqliteNames: Record<TimeUnit, (day: Fragment) => Fragment> = {
  day: (day) => sql`substr(${day}, 1, 10)`,
  week: (day) => sql`strftime('%G-W%V', substr(${day}, 1, 10))`,
  month: (day) => sql`substr(${day}, 1, 7)`,
  quarter: (day) => sql`substr(${day}, 1, 5) || 'Q' || ((substr(${day}, 6, 2) + 2) / 3)`,
  year: (day) => sql`substr(${day}, 1, 4)`,
};

function sqlitePeriods(unit: TimeUnit, zone: string): Periods {
  /** Text that starts with the day. */
  function dayOf({ value, isNested }: Cell, { type }: Column): Fragment {
    if (type === 'day') return value;
    if (type !== 'instant')
      return sql`case when ${value} glob '[0-9][0-9][0-9][0-9]-[0-9][0-9]-[0-9][0-9]*' then date(substr(${value}, 1, 10)) end`;
    if (zone !== 'UTC') return sql`bp_day(${value}, ${zone})`;
    return isNested ? sql`date(${value} / 1000.0, 'unixepoch')` : value;
  }
  return { of: (cell, column) => sqliteNames[unit](dayOf(cell, column)), nameOf: (period) => period };
}

const postgresNames: Record<TimeUnit, string> = {
  day: 'YYYY-MM-DD',
  week: 'IYYY-"W"IW',
  month: 'YYYY-MM',
  quarter: 'YYYY-"Q"Q',
  year: 'YYYY',
};

const startsWithDay = '^(?!0000)[0-9]{4}-(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])';

/** Left alone, PostgreSQL would turn the sign of an offset round, and take a name such as CET for a fixed offset. */
function postgresZone(zone: string): Fragment {
  if (zone === 'UTC') return sql`'UTC'`;
  if (!/^[-+]/.test(zone)) return sql`${`:${zone}`}`;
  return sql`cast(${zone.replace(/^(.\d\d):?(\d\d)?$/, (_, hours, minutes = '00') => `${hours}:${minutes}`)} as interval)`;
}

function postgresPeriods(unit: TimeUnit, zone: string): Periods {
  function timeOf({ value, type: held, isNested }: Cell, { type }: Column): Fragment {
    if (type === 'instant')
      return sql`${isNested ? sql`to_timestamp(${value} / 1000)` : value} at time zone ${postgresZone(zone)}`;
    if (held === 'day') return sql`cast(${value} as timestamp)`;
    // A cast would fail the whole query for one text that is no day.
    const day = sql`cast(substr(${value}, 1, 8) || '01' as date) + (cast(substr(${value}, 9, 2) as integer) - 1)`;
    return sql`case when ${value} ~ ${startsWithDay} then cast(${day} as timestamp) end`;
  }
  return {
    of: (cell, column) => sql`date_trunc(${unit}, ${timeOf(cell, column)})`,
    nameOf: (period) => sql`to_char(${period}, ${postgresNames[unit]})`,
  };
}

export const periodsIn = (isPostgres: boolean, unit: TimeUnit, zone: string): Periods =>
  (isPostgres ? postgresPeriods : sqlitePeriods)(unit, zone);
