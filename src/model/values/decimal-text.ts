/** Exact arithmetic on decimals in their stored form, so that no store needs a library for it. */

/** A whole number of units of 10 to the power of minus `scale`. */
interface Scaled {
  units: bigint;
  scale: number;
}

/** A stored decimal has at most this many digits on either side of its point. */
export const maxDecimalDigits = 100;

function scaledOf(text: string): Scaled {
  const point = text.indexOf('.');
  if (point < 0) return { units: BigInt(text), scale: 0 };
  return { units: BigInt(text.slice(0, point) + text.slice(point + 1)), scale: text.length - point - 1 };
}

function textOf({ units, scale }: Scaled): string {
  const digits = String(units < 0n ? -units : units).padStart(scale + 1, '0');
  const fraction = digits.slice(digits.length - scale).replace(/0+$/, '');
  return `${units < 0n ? '-' : ''}${digits.slice(0, digits.length - scale)}${fraction && `.${fraction}`}`;
}

const unitsAt = ({ units, scale }: Scaled, wanted: number): bigint =>
  wanted === scale ? units : units * 10n ** BigInt(wanted - scale);

/** The stored form of a number that is written with a point, and perhaps an exponent. Undefined for anything else. */
export function decimalText(given: string | number | bigint): string | undefined {
  const [, sign, whole = '', fraction = '', exponent = '0'] =
    /^([-+]?)(\d{0,400})(?:\.(\d{0,400}))?(?:e([-+]?\d{1,3}))?$/i.exec(String(given)) ?? [];
  if (whole + fraction === '') return undefined;
  const scaled = { units: BigInt(sign + whole + fraction), scale: fraction.length - Number(exponent) };
  const text = textOf(scaled.scale < 0 ? { units: unitsAt(scaled, 0), scale: 0 } : scaled);
  const fits = text
    .replace('-', '')
    .split('.')
    .every((digits) => digits.length <= maxDecimalDigits);
  return fits ? text : undefined;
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
    return textOf(this.#total);
  }
}

/** A sum's share for each of its terms, to 16 more places than the sum has, rounded half away from zero. */
export function decimalAverage(sum: string, count: number): string {
  const total = scaledOf(sum);
  const scale = total.scale + 16;
  const twice = (unitsAt(total, scale) * 2n) / BigInt(count);
  return textOf({ units: (twice + (twice < 0n ? -1n : 1n)) / 2n, scale });
}
