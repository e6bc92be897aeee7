import type Sqlite from 'better-sqlite3';
import { decimalAverage, DecimalSum } from '../../model/values/decimal-text.ts';
import { daysIn } from '../../model/values/periods.ts';
import { decimalKey } from './decimal-key.ts';

/** Gives a connection what SQLite lacks: exact sums and time zones. Only queries use these, so other tools need none. */
export function addFunctions(file: Sqlite.Database): void {
  const options = { deterministic: true, directOnly: true };
  file.aggregate('bp_sum', {
    ...options,
    start: () => new DecimalSum(),
    step(sum: DecimalSum, term: unknown): void {
      if (typeof term === 'string') sum.add(term);
    },
    result: (sum: DecimalSum) => sum.text,
  });
  file.function('bp_average', options, (sum: string, count: number | null) =>
    count ? decimalAverage(sum, count) : null,
  );
  file.function('bp_decimal_key', options, (text: string | null) => text && decimalKey(text));

  const zones = new Map<string, (instant: Date) => string>();
  file.function('bp_day', options, (instant: string | number | null, zone: string) => {
    if (!zones.has(zone)) {
      zones.set(zone, daysIn(zone));
      // What it remembers lasts for the one statement, which runs without a pause.
      queueMicrotask(() => zones.delete(zone));
    }
    return instant === null ? null : zones.get(zone)!(new Date(instant));
  });
}
