/** Instants as the clocks show them where the code runs. */
import { Refusal } from '../text/language.ts';

const dayMilliseconds = 24 * 60 * 60 * 1000;

/** Some old offsets have seconds, which `getTimezoneOffset` leaves out. */
function wallTime(instant: Date): number {
  const wall = new Date(instant);
  wall.setUTCFullYear(instant.getFullYear(), instant.getMonth(), instant.getDate());
  return wall.setUTCHours(instant.getHours(), instant.getMinutes(), instant.getSeconds());
}

/** An instant as the text that `datetime-local` takes. */
export function localText(instant: Date): string {
  if (Number.isNaN(instant.getTime())) return '';
  return new Date(wallTime(instant)).toISOString().slice(0, instant.getSeconds() === 0 ? 16 : 19);
}

/** The instants at which the clocks show a time: none where they skip it, and two where they are put back. */
export function instantsAt(text: string): Date[] {
  const wall = Date.parse(`${text}Z`);
  const offsets = [wall - dayMilliseconds, wall + dayMilliseconds].map(
    (time) => wallTime(new Date(time)) - time,
  );
  return [...new Set(offsets)]
    .map((offset) => new Date(wall - offset))
    .filter((instant) => wallTime(instant) === wall);
}

/** Refuses a time that the clocks skip. Of two, it gives the first, or the one on the same side of the change as `near`. */
export function instantAt(text: string, near?: unknown): Date {
  const instants = instantsAt(text);
  if (instants.length === 0) throw new Refusal('This time does not exist, since the clocks are put forward');
  const offset = near instanceof Date ? near.getTimezoneOffset() : undefined;
  return instants.find((instant) => instant.getTimezoneOffset() === offset) ?? instants[0]!;
}
