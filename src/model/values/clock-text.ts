import type { Clock } from '../facts/shape.ts';
import { clockParts } from './clock.ts';

/** A time in its shortest form, or with the zeros that its schema asks for. */
export function clockText(text: string, clock: Clock): string {
  const parts = clockParts(text, clock);
  if (!parts) return text;
  const [day, minute, seconds, given] = parts;
  const { precision = -1 } = clock;
  const places = given.padEnd(precision, '0');
  return `${day}${minute}${places || seconds !== '00' || precision >= 0 ? `:${seconds}` : ''}${places && `.${places}`}`;
}

/** Bounds that take in or leave out the whole minute or second that they name, however a stored time spells it. */
export function clockBounds(
  { lt, lte, gt, gte }: Partial<Record<'lt' | 'lte' | 'gt' | 'gte', unknown>>,
  { hasDay }: Clock,
): Record<'lt' | 'lte' | 'gt' | 'gte', string | undefined> {
  const first = (bound: unknown): string | undefined =>
    bound ? clockText(String(bound), { hasDay }) : undefined;
  const last = (bound: unknown): string | undefined =>
    first(bound)
      ?.replace(/(?<=^|T)\d\d:\d\d$/, '$&:59')
      .replace(/:\d\d$/, '$&.')
      .concat('999999999');
  return { lt: first(lt), lte: last(lte), gt: last(gt), gte: first(gte) };
}
