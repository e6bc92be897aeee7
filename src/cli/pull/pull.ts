import { statSync } from 'node:fs';
import path from 'node:path';
import { shortName } from '../../compiler/project.ts';
import { type Command, type Flags, UsageError } from '../command.ts';
import { givenDatabase } from '../database-flags.ts';
import type { Selection } from './plan/selection.ts';
import { type Outcome, writeFiles } from './write-files.ts';

/** A flag may be given several times, and each may list several names. */
function namesIn(flags: Flags, flag: string): string[] {
  const names = flags.list(flag).flatMap((text) => text.match(/("[^"]*"|[^,])+/g) ?? ['']);
  if (names.some((name) => name.trim() === '')) throw new UsageError(`--${flag} needs a name.`);
  return names.map((name) => name.trim());
}

export const selectionFlags: Command['flags'] = {
  schema: { value: 'names', multiple: true, help: 'Only these schemas, with commas between them' },
  tables: { value: 'names', multiple: true, help: 'Only these tables and views, with commas between them' },
};

export const selectionIn = (flags: Flags): Selection => ({
  schemas: namesIn(flags, 'schema'),
  tables: namesIn(flags, 'tables'),
});

function report(out: string, outcomes: ReadonlyMap<string, Outcome>, added: readonly string[]): void {
  const shown = (name: string): string => shortName(process.cwd(), path.join(out, name));
  const having = (wanted: Outcome): string[] =>
    [...outcomes.keys()].filter((name) => outcomes.get(name) === wanted);
  for (const name of having('edited')) console.log(`Kept ${shown(name)}, which has been edited.`);
  for (const name of having('outdated'))
    console.error(
      `Kept ${shown(name)}, which has been edited, although the database would now give another text.`,
    );
  if (outcomes.get('domain.ts') === 'outdated' && added.length > 0)
    console.error(`Add to ${shown('domain.ts')} the classes of: ${added.join(', ')}.`);
  if (having('outdated').length > 0)
    console.error(`To see what its classes lack, run: beanpath check ${shown('domain.ts')} --db …`);
  for (const name of having('left over'))
    console.error(`${shown(name)} is from an earlier pull. Remove it if nothing needs it.`);
  const [written, unchanged] = [having('written').length, having('unchanged').length];
  const rest = unchanged > 0 ? `; ${unchanged} ${unchanged === 1 ? 'is' : 'are'} up to date` : '';
  console.log(
    `Wrote ${written} ${written === 1 ? 'file' : 'files'}${rest}. The domain file is ${shown('domain.ts')}.`,
  );
}

export const pull: Command = {
  usage: '',
  summary: "Write classes for the tables of another application's database",
  flags: {
    db: { value: 'file or URL', help: 'A SQLite file or postgres:// URL. By default $BEANPATH_DB' },
    out: { value: 'folder', help: 'Where to write. By default `domain`' },
    ...selectionFlags,
  },
  async run(_, flags) {
    const location = givenDatabase(flags);
    if (!location) throw new UsageError('Name the database with --db.');
    const out = path.resolve(flags.text('out') ?? 'domain');
    const exists = (name: string): boolean =>
      statSync(path.join(out, name), { throwIfNoEntry: false }) !== undefined;
    if (statSync(out, { throwIfNoEntry: false })?.isDirectory() === false)
      throw new UsageError(`--out must be a folder, but ${shortName(process.cwd(), out)} is a file.`);
    const selection = selectionIn(flags);
    const { visiting } = await import('../../stores/sql/connecting/ownership.ts');
    const { describeDatabase } = await import('../../stores/sql/foreign/schema/describe.ts');
    const { sourcesFor } = await import('./sources.ts');
    const { files, warnings } = sourcesFor(await visiting(location, describeDatabase), selection);
    for (const warning of warnings) console.error(warning);
    const added = [...files.keys()].filter((name) => name !== 'digits.ts' && !exists(name));
    report(out, writeFiles(out, files), added);
  },
};
