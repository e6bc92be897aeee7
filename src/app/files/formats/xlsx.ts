import { strFromU8, Unzip, UnzipInflate, unzipSync, zipSync } from 'fflate';
import { pacer } from '../../../data/slices.ts';
import { Refusal } from '../../../model/text/language.ts';
import { type Cell, checkSize, fileLimits, type SheetRow } from './sheet.ts';

const isXml = (name: string): boolean => /\.(xml|rels)$/.test(name);

function checkUnpacked(bytes: number): void {
  if (bytes > fileLimits.unpackedBytes)
    throw new Refusal('A workbook may unpack to at most {limit} MB.', {
      limit: fileLimits.unpackedBytes / 1e6,
    });
}

/** The XML files of an archive. The sizes that it states may be false, so what comes out is counted too. */
async function unpack(archive: Uint8Array): Promise<Record<string, Uint8Array>> {
  let [stated, actual] = [0, 0];
  unzipSync(archive, {
    filter: ({ name, originalSize }) =>
      Boolean(checkUnpacked((stated += isXml(name) ? originalSize : 0)) as unknown),
  });
  const chunks = new Map<string, Uint8Array<ArrayBuffer>[]>();
  const unzip = new Unzip((file) => {
    if (!isXml(file.name)) return;
    chunks.set(file.name, []);
    file.ondata = (error, chunk) => {
      if (error) throw error;
      checkUnpacked((actual += chunk.length));
      chunks.get(file.name)!.push(chunk as Uint8Array<ArrayBuffer>);
    };
    file.start();
  });
  unzip.register(UnzipInflate);
  const [pace, step] = [pacer(), 16_384];
  for (let start = 0; start < archive.length; start += step) {
    unzip.push(archive.subarray(start, start + step), start + step >= archive.length);
    await pace();
  }
  const files: Record<string, Uint8Array> = {};
  for (const [name, parts] of chunks) files[name] = new Uint8Array(await new Blob(parts).arrayBuffer());
  return files;
}

/** The reader makes room for every cell up to the farthest one, however few there are. */
function checkExtent(xml: string): void {
  for (const [, letters = '', row] of xml.matchAll(/[ :](?:r|ref)=["'](?:[A-Z]+\d+:)?([A-Z]*)(\d+)["']/g))
    checkSize(
      Number(row),
      [...letters].reduce((column, letter) => column * 26 + letter.charCodeAt(0) - 64, 0),
    );
}

/** The rows of the first sheet. */
export async function readXlsx(archive: Uint8Array): Promise<SheetRow[]> {
  try {
    const files = await unpack(archive);
    const { readSheet } = await import('read-excel-file/universal');
    for (const [name, content] of Object.entries(files))
      if (name.includes('worksheets/'))
        checkExtent(strFromU8(content).replace(/<(\w+:)?(mergeCell|autoFilter|hyperlink)\b[^>]*>/g, ''));
    const rows = await readSheet(zipSync(files, { level: 0 }).buffer as ArrayBuffer, { trim: false });
    return rows.map((cells, index) => ({
      number: index + 1,
      cells: cells.map((cell) => (typeof cell === 'string' ? cell.trim() : cell)) as Cell[],
    }));
  } catch (error) {
    throw error instanceof Refusal
      ? error
      : new Refusal('This workbook cannot be read. Save it again as XLSX, without a password.');
  }
}

export type XlsxCell = string | number | boolean | Date | null;

/** Each text is written as text, so none can be a formula. A date is a day, at midnight in UTC. */
export async function writeXlsx(
  header: readonly string[],
  rows: readonly (readonly XlsxCell[])[],
): Promise<Blob> {
  const { default: write } = await import('write-excel-file/universal');
  const cellOf = (value: XlsxCell, index: number) => {
    if (typeof value === 'string' && value.length > 32_767)
      throw new Refusal('A text in the column “{column}” is too long for XLSX. Export as CSV or JSON.', {
        column: header[index]!,
      });
    return value instanceof Date ? { value, type: Date, format: 'yyyy-mm-dd' } : value;
  };
  if (rows.length >= 1_048_576) throw new Refusal('There are too many rows for XLSX. Export as CSV or JSON.');
  const top = header.map((value) => ({ value, fontWeight: 'bold' as const }));
  return write([top, ...rows.map((row) => row.map(cellOf))], {
    stickyRowsCount: 1,
    columns: header.map(() => ({ width: 18 })),
  }).toBlob();
}
