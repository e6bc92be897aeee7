/** The form in which decimals are stored. */

/** A whole number of units of 10 to the power of minus `scale`. */
export interface Scaled {
  units: bigint;
  scale: number;
}

/** A stored decimal has at most this many digits on either side of its point. */
export const maxDecimalDigits = 100;

export function scaledText({ units, scale }: Scaled): string {
  const digits = String(units < 0n ? -units : units).padStart(scale + 1, '0');
  const fraction = digits.slice(digits.length - scale).replace(/0+$/, '');
  return `${units < 0n ? '-' : ''}${digits.slice(0, digits.length - scale)}${fraction && `.${fraction}`}`;
}

export const unitsAt = ({ units, scale }: Scaled, wanted: number): bigint =>
  wanted === scale ? units : units * 10n ** BigInt(wanted - scale);

/** The stored form of a number that is written with a point, and perhaps an exponent. Undefined for anything else. */
export function decimalText(given: string | number | bigint): string | undefined {
  const [, sign, whole = '', fraction = '', exponent = '0'] =
    /^([-+]?)(\d{0,400})(?:\.(\d{0,400}))?(?:e([-+]?\d{1,3}))?$/i.exec(String(given)) ?? [];
  if (whole + fraction === '') return undefined;
  const scaled = { units: BigInt(sign + whole + fraction), scale: fraction.length - Number(exponent) };
  const text = scaledText(scaled.scale < 0 ? { units: unitsAt(scaled, 0), scale: 0 } : scaled);
  const fits = text
    .replace('-', '')
    .split('.')
    .every((digits) => digits.length <= maxDecimalDigits);
  return fits ? text : undefined;
}
