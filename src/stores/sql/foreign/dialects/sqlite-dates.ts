/** SQLite has no type for dates. Applications keep them as text of several spellings, or as numbers. */
import { localOf } from '../moments.ts';

const dayMilliseconds = 86_400_000;

/** The Julian day at which 1970 began. */
const epoch = 2_440_587.5;

type Count = { toMilliseconds(count: number): number; of(milliseconds: number): number | bigint };

const counts: Record<'days' | 'seconds' | 'milliseconds' | 'microseconds', Count> = {
  days: {
    toMilliseconds: (days) => (days - epoch) * dayMilliseconds,
    of: (time) => time / dayMilliseconds + epoch,
  },
  seconds: { toMilliseconds: (seconds) => seconds * 1000, of: (time) => BigInt(Math.floor(time / 1000)) },
  milliseconds: { toMilliseconds: (time) => time, of: BigInt },
  microseconds: { toMilliseconds: (time) => time / 1000, of: (time) => BigInt(time) * 1000n },
};

/** What a number counts, to judge by its size. */
function countOf(number: number): Count {
  if (number > 1_721_425 && number < 5_373_484) return counts.days;
  const size = Math.abs(number);
  return size < 1e11 ? counts.seconds : size < 1e14 ? counts.milliseconds : counts.microseconds;
}

/** A number as a day and time in UTC. */
export function timeOfNumber(number: number): string | undefined {
  return localOf(new Date(Math.round(countOf(number).toMilliseconds(number))).toJSON() ?? '');
}

/** A day, or a day and time in UTC, written as an example has it. Digits that are not zero are never dropped from text. */
export function spelledLike(
  example: string | number | undefined,
  text: string,
  isDay: boolean,
): string | number | bigint {
  const local = localOf(text)!;
  if (typeof example === 'number') return countOf(example).of(Date.parse(`${local}Z`));
  const [, hasDay, separator, hasSeconds, places = '', zone = ''] =
    /^(\d{4}-\d\d-\d\d)(?:([T ])\d\d:\d\d(:\d\d)?(?:\.(\d+))?)?(.*)$/.exec(example ?? '') ?? [];
  const [day, time, fraction = ''] = local.split(/[T.]/) as [string, string, string?];
  const isMidnight = local.endsWith('T00:00:00');
  if (isMidnight && !separator && (isDay || hasDay)) return day;
  const clock = separator && !hasSeconds && !fraction ? time.replace(/:00$/, '') : time;
  const digits = fraction.padEnd(places.length, '0');
  return `${day}${separator ?? ' '}${clock}${digits && `.${digits}`}${zone.replace(/-/, '+').replace(/\d/g, '0')}`;
}
