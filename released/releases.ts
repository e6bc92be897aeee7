import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';

export const checkout = path.join(import.meta.dirname, '..');

/** Every folder here that is named by a version. */
export const releases = readdirSync(import.meta.dirname)
  .filter((name) => /^\d+\.\d+\.\d+$/.test(name))
  .map((version) => {
    const folder = path.join(import.meta.dirname, version);
    const file = (name: string): string => path.join(folder, 'frozen', name);
    const text = (name: string): string => readFileSync(file(name), 'utf8');
    return { version, folder, file, text, json: (name: string) => JSON.parse(text(name)) };
  });
