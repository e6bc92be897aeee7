/** Exact arithmetic on decimals in their stored form, so that no store needs a library for it. */
import { type Scaled, scaledText, unitsAt } from './decimal-text.ts';

function scaledOf(text: string): Scaled {
  const point = text.indexOf('.');
  if (point < 0) return { units: BigInt(text), scale: 0 };
  return { units: BigInt(text.slice(0, point) + text.slice(point + 1)), scale: text.length - point - 1 };
}

export function compareDecimals(a: string, b: string): number {
  // Rounding never reverses an order, so only near ties need all their digits.
  const rough = Math.sign(Number(a) - Number(b));
  if (rough !== 0 || a === b) return rough;
  const [first, second] = [scaledOf(a), scaledOf(b)];
  const scale = Math.max(first.scale, second.scale);
  return Math.sign(Number(unitsAt(first, scale) - unitsAt(second, scale)));
}

export class DecimalSum {
  #total: Scaled = { units: 0n, scale: 0 };

  add(text: string): void {
    const term = scaledOf(text);
    const scale = Math.max(this.#total.scale, term.scale);
    this.#total = { units: unitsAt(this.#total, scale) + unitsAt(term, scale), scale };
  }

  get text(): string {
    return scaledText(this.#total);
  }
}

/** A sum's share for each of its terms, to 16 more places than the sum has, rounded half away from zero. */
export function decimalAverage(sum: string, count: number): string {
  const total = scaledOf(sum);
  const scale = total.scale + 16;
  const twice = (unitsAt(total, scale) * 2n) / BigInt(count);
  return scaledText({ units: (twice + (twice < 0n ? -1n : 1n)) / 2n, scale });
}
