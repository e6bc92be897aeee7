/** Days and times as text, with all their digits. No zone of this process touches them. */
import { isDay } from '../../../model/values/day.ts';

const pattern =
  /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(?::(\d\d)(?:\.(\d+))?)?)? ?(?:Z|UTC|([-+])(\d\d)(?::?(\d\d))?(?::(\d\d))?)?$/;

export const isTime = (text: string): boolean => /^([01]\d|2[0-3]):[0-5]\d(:[0-5]\d(\.\d+)?)?$/.test(text);

/** As `2025-03-30T09:30:00.123456`. A text with an offset gives the time in UTC. Undefined for any other text. */
export function localOf(text: string): string | undefined {
  const [, day, minute = '00:00', second = '00', fraction = '', sign, ...offset] = pattern.exec(text) ?? [];
  if (!day || !isDay(day) || day.startsWith('0000') || !isTime(`${minute}:${second}`)) return undefined;
  const [hours = 0, minutes = 0, seconds = 0] = offset.map((part) => Number(part ?? 0));
  const shift = (sign === '-' ? -1000 : 1000) * (hours * 3600 + minutes * 60 + seconds);
  const whole = `${day}T${minute}:${second}`;
  const inUtc = shift === 0 ? whole : new Date(Date.parse(`${whole}Z`) - shift).toISOString().slice(0, -5);
  return inUtc + `.${fraction.slice(0, 6)}`.replace(/\.?0*$/, '');
}

/** The same with a `Z`. A text without an offset is taken to be in UTC. */
export const momentOf = (text: string): string | undefined => localOf(text)?.concat('Z');
