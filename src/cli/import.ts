import { openAsBlob, writeFileSync } from 'node:fs';
import { isBlank } from '../app/files/formats/sheet.ts';
import { squeezed } from '../app/files/import/cell-values.ts';
import { errorsAsCsv, errorTable, planImport, refusedCount } from '../app/files/import/plan-import.ts';
import { type Mapping, openFile, readRows } from '../app/files/import/read-rows.ts';
import type { Ambiguity } from '../app/files/import/spellings.ts';
import { restoring } from '../app/files/store-backup.ts';
import { matchColumns, type Target, targetNamed } from '../app/files/target.ts';
import type { Runtime } from '../app/runtime/runtime.ts';
import { Workspace } from '../app/work/workspace.ts';
import { existingFile } from '../compiler/source/open-source.ts';
import { didYouMean } from '../model/text/words.ts';
import { type Command, type Flags, UsageError } from './command.ts';
import { appFlags, requireAllOwn } from './database-flags.ts';
import { withRuntime } from './load-domain.ts';

const listedErrors = 20;

function mappingFor(header: readonly string[], target: Target, corrections: readonly string[]): Mapping {
  const mapping = matchColumns(header, target);
  for (const correction of corrections) {
    const [, name, path] = /^(.*)=([^=]*)$/s.exec(correction) ?? [];
    if (name === undefined) throw new UsageError(`--map takes column=path, not "${correction}".`);
    const column = header.includes(name)
      ? header.indexOf(name)
      : header.findIndex((each) => squeezed(each) === squeezed(name));
    if (column < 0) throw new Error(`The file has no column "${name}".${didYouMean(name, header)}`);
    const [field] = path ? matchColumns([path], target) : [];
    if (path && !field)
      throw new Error(
        `${target.name} has no field ${path}.${didYouMean(
          path,
          target.fields.map((each) => each.path),
        )}`,
      );
    if (field && mapping.includes(field)) mapping[mapping.indexOf(field)] = undefined;
    mapping[column] = field;
  }
  return mapping;
}

function ambiguityText({ about, column, row, text }: Ambiguity): string {
  const fix =
    about === 'dates'
      ? '--dates dmy (day first) or --dates mdy (month first)'
      : '--decimal point (1,234.5) or --decimal comma (1.234,5)';
  return `Row ${row}, column ${column}: "${text}" can be read in two ways. Set ${fix}.`;
}

async function importFile(runtime: Runtime, name: string, file: Blob, flags: Flags): Promise<number> {
  const { language, catalog } = runtime;
  const target = targetNamed(name, catalog, language);
  const sheet = await openFile(file, target);
  const mapping = mappingFor(sheet.header, target, flags.list('map'));
  const unmatched = sheet.header.filter(
    (column, index) => !mapping[index] && (column || sheet.rows.some(({ cells }) => !isBlank(cells[index]))),
  );
  if (unmatched.length > 0)
    console.error(
      `Unmatched columns, left out: ${unmatched.map((column) => column || '(no name)').join(', ')}. Match one with --map column=path.`,
    );
  const read = await readRows(
    sheet,
    mapping,
    { decimal: flags.oneOf('decimal', ['point', 'comma']), dates: flags.oneOf('dates', ['dmy', 'mdy']) },
    language,
  );
  if (read.ambiguities.length > 0) throw new Error(read.ambiguities.map(ambiguityText).join('\n'));

  const onProgress = process.stderr.isTTY
    ? (fraction: number) => void process.stderr.write(`Checking: ${Math.floor(fraction * 100)}%\r`)
    : undefined;
  const plan = await planImport({ language, newWorkspace: () => new Workspace(runtime) }, name, read.rows, {
    onProgress,
  });
  const { added, changed, unchanged } = plan.report;
  const errors = [...read.errors, ...plan.report.errors];
  const table = errorTable(errors, sheet.header, mapping);
  for (const [row, column, cause] of table.slice(0, listedErrors))
    console.error(`Row ${row}${column && `, column ${column}`}: ${cause}`);
  if (table.length > listedErrors)
    console.error(`${table.length - listedErrors} more. Write all to a file with --errors.`);
  if (flags.has('errors')) writeFileSync(flags.text('errors')!, errorsAsCsv(table));
  const isRefused = errors.length > 0 && !flags.has('skip-errors');
  if (!isRefused && !flags.has('dry-run')) await plan.commit();
  const outcome = flags.has('dry-run')
    ? 'Dry run: nothing was imported.'
    : isRefused
      ? 'Nothing was imported. Correct the file, or use --skip-errors.'
      : 'Imported.';
  console.log(
    `${added} new, ${changed} changed, ${unchanged} unchanged, ${refusedCount(errors)} refused. ${outcome}`,
  );
  return isRefused ? 1 : 0;
}

async function restore(runtime: Runtime, file: Blob, flags: Flags): Promise<number> {
  requireAllOwn(runtime.catalog);
  const { changes, restored, present } = await restoring(file, runtime.catalog, runtime.store);
  if (present > 0 && !flags.has('replace'))
    throw new Error(
      `The database holds ${present} records already. Add --replace to put the backup in their place.`,
    );
  if (!flags.has('dry-run'))
    await runtime.store.commit({
      changes,
      note: new Workspace(runtime).newNote('restore'),
      quietInserts: true,
    });
  console.log(`${flags.has('dry-run') ? 'Would restore' : 'Restored'} ${restored} records.`);
  return 0;
}

export const importCommand: Command = {
  usage: '<domain> [entity] <file>',
  summary: 'Import CSV, TSV, XLSX or JSON into an entity, or into one of its tables (Invoice.lines)',
  flags: {
    ...appFlags,
    map: {
      value: 'column=path',
      multiple: true,
      help: 'Matches a column by hand. Without a path, leaves it out',
    },
    'dry-run': { help: 'Counts new, changed and refused rows, and imports nothing' },
    'skip-errors': { help: 'Imports the good rows although some are refused' },
    errors: { value: 'file', help: 'Writes all errors as CSV' },
    dates: { value: 'dmy|mdy', help: 'Whether the day or the month comes first' },
    decimal: { value: 'point|comma', help: 'The decimal sign' },
    all: { help: 'Restores a backup of a whole store, in place of an entity' },
    replace: { help: 'With --all: replaces the records that the database holds' },
  },
  async run([domain, ...rest], flags) {
    if (rest.length !== (flags.has('all') ? 1 : 2))
      throw new UsageError('Name an entity and a file, or just a file with --all.');
    const file = await openAsBlob(existingFile(rest.at(-1)!));
    return withRuntime(domain!, flags, (runtime) =>
      flags.has('all') ? restore(runtime, file, flags) : importFile(runtime, rest[0]!, file, flags),
    );
  },
};
