import { decimalAverage, DecimalSum } from '../../model/values/decimal-sums.ts';
import { daysIn } from '../../model/values/periods.ts';
import { decimalKey } from './decimal-key.ts';

/** What adds functions to a connection. The driver's own type would reach users who have not installed it. */
export interface SqliteFunctions {
  function(name: string, options: object, run: (...values: never[]) => unknown): unknown;
  aggregate(name: string, options: object): unknown;
}

/** A number tells apart all decimals of up to 15 digits, so most money can be added as whole ten-thousandths. */
class QuickSum {
  #units = 0;
  #others: DecimalSum | undefined;

  add(text: string): void {
    const number = Number(text);
    const units = Math.round(number * 10_000);
    const fits = text.length <= 15 && Math.abs(units) + Math.abs(this.#units) < 1e15;
    if (fits && units / 10_000 === number) this.#units += units;
    else (this.#others ??= new DecimalSum()).add(text);
  }

  finish(): string {
    const text = String(this.#units / 10_000);
    this.#others?.add(text);
    return this.#others?.text ?? text;
  }
}

/** Gives a connection what SQLite lacks: exact sums and time zones. Only queries use these, so other tools need none. */
export function addFunctions(file: SqliteFunctions): void {
  const options = { deterministic: true, directOnly: true };
  file.aggregate('bp_sum', {
    ...options,
    start: () => new QuickSum(),
    step(sum: QuickSum, term: unknown): void {
      if (typeof term === 'string') sum.add(term);
    },
    result: (sum: QuickSum) => sum.finish(),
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
