import { Refusal } from '../../../model/text/language.ts';

function utf16Of(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // Without a byte-order mark, every other byte of a header is zero.
  const start = bytes.subarray(0, 40);
  const zeros = (parity: number): number =>
    start.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  return zeros(1) > start.length / 4 && zeros(0) < zeros(1)
    ? 'utf-16le'
    : zeros(0) > start.length / 4 && zeros(1) < zeros(0)
      ? 'utf-16be'
      : undefined;
}

function decode(bytes: Uint8Array): string {
  try {
    return new TextDecoder(utf16Of(bytes) ?? 'utf-8', { fatal: true }).decode(bytes);
  } catch {
    // Valid UTF-8 beside broken bytes is a damaged or mixed file, and no legacy one.
    if (
      utf16Of(bytes) ||
      /[\u00c0-\u00ff\ufeff\u2013-\u201e€]/.test(new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes))
    )
      throw new Refusal('The file mixes encodings, or is damaged. Save it as UTF-8.');
    // Without `stream`, Node 20 reads this encoding as Latin-1 and loses the euro sign.
    const text = new TextDecoder('windows-1252').decode(bytes, { stream: true });
    // Western words never have so many such letters in a row, but those of other code pages would look like this.
    if (/[\u00a1-\u00ff]{4}/.test(text))
      throw new Refusal('The encoding of this file is not known. Save it as UTF-8.');
    return text;
  }
}

/** The text of a file in UTF-8, UTF-16 or Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  const text = decode(bytes);
  if (text.slice(0, 2000).includes('\0')) throw new Refusal('This is no CSV, TSV, XLSX or JSON file.');
  // A mark may have been written twice, and DOS ends a file with Ctrl+Z.
  return text.replace(/^\ufeff+/, '').slice(0, text.endsWith('\u001a') ? -1 : undefined);
}
