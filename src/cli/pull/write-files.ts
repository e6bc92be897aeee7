/** Each file starts with a digest of the rest, by which a later pull tells whether it has been edited. */
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import path from 'node:path';

export type Outcome =
  | 'written'
  | 'unchanged'
  /** Edited since it was pulled, and the database would give the same again. */
  | 'edited'
  /** Edited, or never pulled, and the database would now give something else. */
  | 'outdated'
  /** Pulled earlier, but not this time. */
  | 'left over';

const digestOf = (text: string): string => createHash('sha256').update(text).digest('hex').slice(0, 12);

const stamped = (text: string): string =>
  `// From beanpath pull (${digestOf(text)}). Edit it freely: a later pull leaves an edited file alone.\n${text}`;

/** Git may have changed the line ends on checkout. */
function read(file: string): { digest: string | undefined; isEdited: boolean } {
  const text = readFileSync(file, 'utf8').replaceAll('\r\n', '\n');
  const digest = /^\/\/ From beanpath pull \((\w+)\)/.exec(text)?.[1];
  return { digest, isEdited: text !== stamped(text.slice(text.indexOf('\n') + 1)) };
}

function update(file: string, text: string): Outcome {
  const present = existsSync(file) ? read(file) : undefined;
  const isCurrent = present?.digest === digestOf(text);
  if (present?.isEdited) return isCurrent ? 'edited' : 'outdated';
  if (isCurrent) return 'unchanged';
  mkdirSync(path.dirname(file), { recursive: true });
  // Half a file would pass for an edited one.
  const draft = `${file}.${process.pid}.tmp`;
  writeFileSync(draft, stamped(text));
  renameSync(draft, file);
  return 'written';
}

/** The TypeScript files in a folder, and in those of schemas. */
function sourcesIn(folder: string, depth = 1): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    if (entry.isFile()) return entry.name.endsWith('.ts') ? [entry.name] : [];
    if (!entry.isDirectory() || depth === 0 || /^\.|^node_modules$/.test(entry.name)) return [];
    return sourcesIn(path.join(folder, entry.name), depth - 1).map((name) => `${entry.name}/${name}`);
  });
}

/** Changes no file that has been edited, and removes none. */
export function writeFiles(folder: string, files: ReadonlyMap<string, string>): Map<string, Outcome> {
  const outcomes = new Map([...files].map(([name, text]) => [name, update(path.join(folder, name), text)]));
  for (const name of sourcesIn(folder).sort())
    if (!files.has(name) && read(path.join(folder, name)).digest) outcomes.set(name, 'left over');
  return outcomes;
}
