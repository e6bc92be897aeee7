import { type ImportReport, planImport } from '../app/files/import.ts';
import type { Guard } from '../app/files/row-writer.ts';
import type { Workspace } from '../app/workspace.ts';
import type { ImportRow } from '../data/files/import-rows.ts';
import { targetNamed } from '../data/files/target.ts';
import { HiddenError } from '../model/interaction.ts';
import { say } from '../model/language.ts';
import type { Access } from './access.ts';
import { HttpRefusal } from './fault.ts';
import { readValue } from './read-value.ts';

/** Previews or commits rows that a browser has read from a file. A commit is all or nothing. */
export async function importAs(
  access: Access,
  { target, rows, commit }: { target: string; rows: ImportRow[]; commit?: boolean },
  signal: AbortSignal,
): Promise<ImportReport> {
  access.entity(target.split('.')[0]);
  const paths = new Set(
    targetNamed(target, access.runtime.catalog, access.language).fields.map(({ path }) => path),
  );
  const unknown = rows.flatMap(({ values }) => Object.keys(values)).find((path) => !paths.has(path));
  if (unknown !== undefined) throw new HiddenError(unknown, say(access.language, 'There is no such member'));

  const guardFor = (work: Workspace): Guard => ({
    sees: (record) => access.sees(record, work),
    read: (bean, given) => readValue(bean, given, access, work),
  });
  const plan = await planImport(
    { language: access.language, newWorkspace: () => access.newWorkspace(), guardFor },
    target,
    rows,
    { signal },
  );
  const [error] = plan.report.errors;
  if (commit && error)
    throw new HttpRefusal(409, 'Nothing was imported, since row {row} is now refused: {cause}', {
      row: String(error.row),
      cause: error.cause,
    });
  return commit ? plan.commit() : plan.report;
}
