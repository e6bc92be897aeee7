/** The JSON of another application as stored values, and back, with none of our tags and no digit lost. */
import { randomUUID } from 'node:crypto';
import { isData, isList } from '../../../data/records/stored-values.ts';
import type { Stored } from '../../../data/store.ts';
import { decimalText } from '../../../model/values/decimal-text.ts';

const textOrNumber = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

const wouldBeRounded = (token: string): boolean =>
  !token.startsWith('"') &&
  /.{16}|e/i.test(token) &&
  (decimalText(token) ?? token) !== decimalText(Number(token));

function asStored(json: unknown): Stored {
  if (Array.isArray(json)) return json.map(asStored);
  if (typeof json !== 'object' || json === null) return json as Stored;
  const entries = Object.entries(json).map(([name, value]): [string, Stored] => [name, asStored(value)]);
  return entries.some(([name]) => name.startsWith('$') || name === '__proto__')
    ? { $object: entries }
    : Object.fromEntries(entries);
}

/** A number that JavaScript would round is read as the text of its digits. Undefined where the text is no JSON. */
export function readJson(text: string): Stored | undefined {
  try {
    return asStored(
      JSON.parse(text.replace(textOrNumber, (token) => (wouldBeRounded(token) ? `"${token}"` : token))),
    );
  } catch {
    return undefined;
  }
}

/** The long numbers of the `old` text become numbers again. Undefined where JSON cannot hold the value. */
export function writeJson(stored: Stored, old = ''): string | undefined {
  const long = new Set(old.match(textOrNumber)?.filter(wouldBeRounded));
  const mark = randomUUID();
  let isJson = true;
  function plain(value: Stored): unknown {
    if (typeof value === 'bigint' || long.has(value as string)) return mark + String(value as string);
    if (isList(value)) return value.map(plain);
    if (!isData(value)) {
      isJson &&= !(value instanceof Blob) && (typeof value !== 'number' || Number.isFinite(value));
      return value;
    }
    const pairs = (value.$object ?? value.$map) as [string, Stored][] | undefined;
    isJson &&= pairs !== undefined || !Object.keys(value).some((name) => name.startsWith('$'));
    return Object.fromEntries((pairs ?? Object.entries(value)).map(([name, item]) => [name, plain(item)]));
  }
  const text = JSON.stringify(plain(stored)).replace(new RegExp(`"${mark}([^"]*)"`, 'g'), '$1');
  return isJson ? text : undefined;
}
