import { once } from '../../../model/facts/shape.ts';
import { fold } from '../../../model/text/fold.ts';
import { isDay } from '../../../model/values/day.ts';
import { instantAt } from '../../../model/values/wall-clock.ts';

export type DateOrder = 'dmy' | 'mdy';

/** A day, and a time of day and zone where they are given, each as ISO 8601 writes it. */
export interface DateParts {
  day: string;
  time?: string;
  zone?: string;
}

const months = once(() => {
  const names = new Map([['sept', 9]]);
  for (const locale of ['en', 'de', 'fr', 'es']) {
    for (const month of ['long', 'short'] as const) {
      const format = new Intl.DateTimeFormat(locale, { month, timeZone: 'UTC' });
      for (let index = 0; index < 12; index++)
        names.set(fold(format.format(Date.UTC(2000, index))).replace('.', ''), index + 1);
    }
  }
  return names;
});

const two = (number: number | string): string => String(number).padStart(2, '0');

/** Excel counts days from the end of 1899, and takes 1900 for a leap year. */
export function fromSerial(serial: number): DateParts | undefined {
  if (!(serial >= 1 && serial < 2_958_466)) return undefined;
  return fromWallClock(
    new Date(Date.UTC(1899, 11, serial < 61 ? 31 : 30) + Math.round(serial * 86_400) * 1000),
  );
}

/** A workbook's date has no zone. Its reader gives it as UTC, to within the rounding of a fraction of a day. */
export function fromWallClock(date: Date): DateParts {
  const text = new Date(Math.round(date.getTime() / 1000) * 1000).toISOString();
  return { day: text.slice(0, 10), time: text.slice(11, 19) };
}

function dayOf(text: string, order: DateOrder): string | undefined {
  const words =
    fold(text)
      .replace(/(\d)(st|nd|rd|th)\b/g, '$1')
      .replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3')
      .match(/\d+|\p{L}+/gu) ?? [];
  const numbers = words.filter((word) => /\d/.test(word));
  // A weekday comes first, and "mar" is one in French, so the last name is the month.
  const named = words.map((word) => months().get(word)).findLast(Boolean);
  if (numbers.length !== (named ? 2 : 3) || words.length > numbers.length + (named ? 4 : 1)) return undefined;
  const [first, second, third] = numbers as [string, string, string];
  const isYearFirst = first.length === 4;
  // Points are written only where the day comes first.
  const isDayFirst = order === 'dmy' || /\d\.\s*\d+\./.test(text);
  const [year, month, day] = named
    ? isYearFirst
      ? [first, named, second]
      : [second, named, first]
    : isYearFirst
      ? [first, second, third]
      : isDayFirst
        ? [third, second, first]
        : [third, first, second];
  // Two digits are read as spreadsheets read them.
  const written = `${year.length === 2 ? (Number(year) < 30 ? '20' : '19') : ''}${year}-${two(month)}-${two(day)}`;
  return isDay(written) ? written : undefined;
}

const clock =
  /(?:T|\s)\s*(\d{1,2}):(\d\d)(?::(\d\d)([.,]\d+)?)?\s*([ap])?(?:\.?m\.?)?\s*(?:(Z|UTC|GMT)?\s*(?:([+-]\d\d):?(\d\d)?)?)$/i;

/** A date as people write it. Undefined where it is none under that order of day and month. */
export function dateParts(text: string, order: DateOrder): DateParts | undefined {
  if (isDay(text)) return { day: text };
  if (/^\d{5}([.,]\d+)?$/.test(text)) return fromSerial(Number(text.replace(',', '.')));
  if (text.length > 60) return undefined;
  const [whole = '', hours, minutes, seconds = '00', fraction = '', half, utc, offset, offsetMinutes = '00'] =
    clock.exec(text) ?? [];
  const day = dayOf(text.slice(0, text.length - whole.length), order);
  if (!day || !hours) return day ? { day } : undefined;
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : Number(hours);
  if (hour > 23 || Number(minutes) > 59 || Number(seconds) > 59) return undefined;
  return {
    day,
    time: `${two(hour)}:${minutes}:${seconds}${fraction.replace(',', '.').slice(0, 4)}`,
    zone: offset ? `${offset}:${offsetMinutes}` : utc && 'Z',
  };
}

/** A time of day as people write it, or as a workbook holds it: a date, or a fraction of a day. */
export function timeParts(cell: string | number | Date): DateParts | undefined {
  if (cell instanceof Date) return cell.getUTCFullYear() < 1905 ? fromWallClock(cell) : undefined;
  if (typeof cell === 'number')
    return cell >= 0 && cell < 1 ? fromWallClock(new Date(cell * 86_400_000)) : undefined;
  const text = cell.replace(/^(\d\d?)(?=\s*[ap]\.?m)/i, '$1:00').replace(/\s*Uhr$/, '');
  return /^\d\d?:/.test(text) ? dateParts(`1970-01-01 ${text}`, 'dmy') : undefined;
}

/** Without a zone, the time is that of the place where the file is read. A day begins even where its midnight is skipped. */
export const instantOf = ({ day, time = '00:00:00', zone = '' }: DateParts): Date =>
  zone || time === '00:00:00' ? new Date(`${day}T${time}${zone}`) : instantAt(`${day}T${time}`);
