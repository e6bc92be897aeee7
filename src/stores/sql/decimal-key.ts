/** Text whose bytes sort as a decimal does, for where the database has no exact numbers. */

const complement = (digits: string): string => digits.replace(/\d/g, (digit) => String(9 - Number(digit)));

/** A sign, the count of whole digits, and all digits. A negative's are reversed, and it ends in a sign above them. */
export function decimalKey(text: string): string {
  const isNegative = text.startsWith('-');
  const unsigned = isNegative ? text.slice(1) : text;
  const point = unsigned.indexOf('.');
  const digits = String(point < 0 ? unsigned.length : point).padStart(3, '0') + unsigned.replace('.', '');
  return isNegative ? `n${complement(digits)}~` : `p${digits}`;
}

export function decimalOfKey(key: string): string {
  const isNegative = key.startsWith('n');
  const digits = isNegative ? complement(key.slice(1, -1)) : key.slice(1);
  const point = 3 + Number(digits.slice(0, 3));
  const fraction = digits.slice(point);
  return `${isNegative ? '-' : ''}${digits.slice(3, point)}${fraction && `.${fraction}`}`;
}
