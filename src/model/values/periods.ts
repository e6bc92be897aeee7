/** The day, week, month, quarter or year in which something falls. */

const dayMilliseconds = 24 * 60 * 60 * 1000;

/** An ISO week belongs to the year of its Thursday. */
function isoWeek(day: string): string {
  const time = Date.parse(day);
  const thursday = new Date(time + (3 - ((new Date(time).getUTCDay() + 6) % 7)) * dayMilliseconds);
  const year = thursday.toISOString().slice(0, 4);
  const week = Math.floor((thursday.getTime() - Date.parse(`${year}-01-01`)) / dayMilliseconds / 7) + 1;
  return `${year}-W${String(week).padStart(2, '0')}`;
}

/** For each unit of time, the name of the period that a day such as `2025-01-31` is in. */
export const periodOf = {
  day: (day: string): string => day,
  week: isoWeek,
  month: (day: string): string => day.slice(0, 7),
  quarter: (day: string): string => `${day.slice(0, 4)}-Q${Math.ceil(Number(day.slice(5, 7)) / 3)}`,
  year: (day: string): string => day.slice(0, 4),
};

/** Returns a function that gives the day on which an instant falls. Throws a `RangeError` for an unknown zone. */
export function daysIn(timeZone = 'UTC'): (instant: Date) => string {
  if (timeZone === 'UTC') return (instant) => instant.toISOString().slice(0, 10);
  const format = new Intl.DateTimeFormat('en-US', {
    timeZone,
    year: 'numeric',
    month: '2-digit',
    day: '2-digit',
  });
  const days = new Map<number, string>();
  return (instant) => {
    // Every zone's days begin at a whole quarter of an hour.
    const quarter = Math.floor(instant.getTime() / (15 * 60 * 1000));
    if (!days.has(quarter)) {
      const [month, day, year] = format.format(instant).split('/');
      days.set(quarter, `${year!.padStart(4, '0')}-${month}-${day}`);
    }
    return days.get(quarter)!;
  };
}

export function isTimeZone(name: string | undefined): boolean {
  try {
    daysIn(name);
    return true;
  } catch {
    return false;
  }
}
