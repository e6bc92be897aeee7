/** Times without a zone. They stay text, so that no time zone can touch them. */
import type { Clock } from '../facts/shape.ts';

/** The day, the hours and minutes, the seconds and their places. Undefined for a text that is no such time. */
export function clockParts(text: string, { hasDay }: Clock): [string, string, string, string] | undefined {
  const [, day = '', minute, seconds = '00', places = ''] =
    /^(\d{4}-\d\d-\d\dT)?(\d\d:\d\d)(?::(\d\d)(?:\.(\d+))?)?$/.exec(text) ?? [];
  return minute && hasDay === (day !== '') ? [day, minute, seconds, places.replace(/0+$/, '')] : undefined;
}
