import type { Screen } from '../screen/screen.ts';

/** An estimate to two digits, so that it does not look like a count. */
export const roughly = (count: number): number => Number(count.toPrecision(2));

export function recordsText({ say }: Screen, count: number, isEstimate?: boolean): string {
  if (isEstimate) return say('About {count} records', { count: roughly(count) });
  return say(count === 1 ? '{count} record' : '{count} records', { count });
}
