/** Days that are named from today. Weeks begin on Monday, and the last or next so many days include today. */
export type RelativeDays =
  | 'today'
  | 'yesterday'
  | 'tomorrow'
  | 'beforeToday'
  | 'afterToday'
  | `${'last' | 'next'}${number}Days`
  | `${'last' | 'this' | 'next'}${Capitalize<'week' | 'month' | 'quarter' | 'year'>}`;

/** The first and last of some days, where the code runs. Undefined where the name is none of `RelativeDays`. */
export function daysOf(name: string, now = new Date()): { gte?: string; lte?: string } | undefined {
  const [year, month, date] = [now.getFullYear(), now.getMonth(), now.getDate()];
  const dayAt = (months: number, days: number): string =>
    new Date(Date.UTC(year, months, days)).toISOString().slice(0, 10);
  const inDays = (first: number, last: number): { gte: string; lte: string } => ({
    gte: dayAt(month, date + first),
    lte: dayAt(month, date + last),
  });
  const single = ['yesterday', 'today', 'tomorrow'].indexOf(name);
  if (single >= 0) return inDays(single - 1, single - 1);
  if (name === 'beforeToday') return { lte: dayAt(month, date - 1) };
  if (name === 'afterToday') return { gte: dayAt(month, date + 1) };
  const [, side, count] = /^(last|next)([1-9]\d{0,3})Days$/.exec(name) ?? [];
  if (side) return side === 'last' ? inDays(1 - Number(count), 0) : inDays(0, Number(count) - 1);
  const [, which, week, oneMonth, quarter] =
    /^(last|this|next)(?:(Week)|(Month)|(Quarter)|Year)$/.exec(name) ?? [];
  if (!which) return undefined;
  const step = ['last', 'this', 'next'].indexOf(which) - 1;
  const monday = step * 7 - ((now.getDay() + 6) % 7);
  if (week) return inDays(monday, monday + 6);
  const length = oneMonth ? 1 : quarter ? 3 : 12;
  const first = month - (month % length) + step * length;
  return { gte: dayAt(first, 1), lte: dayAt(first + length, 0) };
}
