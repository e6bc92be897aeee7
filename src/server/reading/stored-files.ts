/** Where the files in a record lie, and how they are named in replies. */
import { createHash } from 'node:crypto';
import type { FileLink } from '../../app/remote/protocol.ts';
import { isData, isList } from '../../data/records/stored-values.ts';
import { thumbnails } from '../../data/records/thumbnails.ts';
import type { Address, Data, Stored } from '../../data/store.ts';
import { keyText } from '../../model/values/record-key.ts';

/** A copy with something else in place of each file. A path has the index of each row: `lines.0.photo`. */
function mapFiles(value: Stored, change: (file: File, path: string) => Stored, path = ''): Stored {
  if (value instanceof Blob) return change(value as File, path);
  const inner = (item: Stored, step: string | number): Stored =>
    typeof item === 'object' ? mapFiles(item, change, path ? `${path}.${step}` : String(step)) : item;
  if (isList(value)) return value.map(inner);
  return isData(value)
    ? Object.fromEntries(Object.entries(value).map(([name, item]) => [name, inner(item, name)]))
    : value;
}

/** Tells a file from others that have been in its place. */
const stampOf = ({ name, size, lastModified }: File): string =>
  createHash('sha256')
    .update(JSON.stringify([name, size, lastModified]))
    .digest('base64url')
    .slice(0, 12);

export function fileIn(data: Data, path: string, stamp: string | undefined): File | undefined {
  let found: File | undefined;
  mapFiles(data, (file, at) => {
    if (at === path && (stamp ?? stampOf(file)) === stampOf(file)) found = file;
    return null;
  });
  return found;
}

/** A link in place of each file that is stored. A key such as `..` can be in no address, so its files stay. */
export function withLinks(data: Data, { table, key }: Address, stored = data): Data {
  if (/^\.{0,2}$/.test(keyText(key))) return data;
  return mapFiles(data, (file, path): FileLink | File => {
    const { name = 'file', type, size, lastModified = 0 } = file;
    const stamp = stampOf(file);
    if (stored !== data && !fileIn(stored, path, stamp)) return file;
    const $link = `records/${encodeURIComponent(table)}/${keyText(key)}/files/${encodeURIComponent(path)}?stamp=${stamp}`;
    return { $link, name, type, size, lastModified, thumbnail: thumbnails.get(file) ?? null };
  }) as Data;
}

export const withoutThumbnails = (data: Data): Data =>
  mapFiles(data, (file) => (thumbnails.has(file) ? new File([file], file.name, file) : file)) as Data;
