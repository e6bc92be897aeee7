import type { ColumnInfo, DatabaseInfo, TableInfo } from '../../stores/sql/foreign/schema/description.ts';
import { planEntities, type PullOptions } from './plan/entities.ts';
import { reservedFieldNames } from './plan/field-names.ts';
import { valueField } from './plan/fields.ts';
import { groupsOf } from './plan/groups.ts';
import { camelCase, Names, singular, wordsOf } from './plan/names.ts';
import type { Operation } from './plan/plan.ts';
import { Imports, printable } from './print/code.ts';
import { domainFile } from './print/domain-file.ts';
import { entityFile } from './print/entity-file.ts';
import { fieldLines } from './print/field-lines.ts';
import { digitsSource } from './print/values.ts';

export interface Sources {
  /** By their paths, with forward slashes. `domain.ts` leads to the others. */
  files: Map<string, string>;
  warnings: string[];
}

/** The classes for the tables of a database. Throws where the options leave none. */
export function sourcesFor(info: DatabaseInfo, options: PullOptions = {}): Sources {
  const skipped: string[] = [];
  const entities = planEntities(info, options, (text) => skipped.push(text));
  const files = new Map([['domain.ts', domainFile(groupsOf(entities, info.defaultSchema), skipped)]]);
  for (const entity of entities) {
    const { text, usesDigits } = entityFile(entity);
    files.set(entity.file, text);
    if (usesDigits) files.set('digits.ts', digitsSource);
  }
  const notes = entities.flatMap(({ table, notes: own }) => own.map((note) => `${table.id}: ${note}`));
  return { files, warnings: [...skipped, ...notes].map(printable) };
}

/** The lines that declare one column as a plain value, for a class that lacks it and has the members `taken`. */
export function declarationFor(
  table: TableInfo,
  column: ColumnInfo,
  taken: readonly string[] = [],
): string[] {
  const owner = {
    table,
    key: [],
    denied: new Set<Operation>(table.isView ? ['create', 'edit', 'delete'] : []),
  };
  const words = wordsOf(column.name);
  const name = new Names([...reservedFieldNames, 'title', ...taken]).take(
    camelCase(words),
    camelCase([...singular(wordsOf(table.name)), ...words]),
  );
  const isUnique = table.uniques.some(({ columns }) => columns.length === 1 && columns[0] === column.name);
  const surroundings = { owner, imports: new Imports(), hasDigits: false };
  return fieldLines({ ...valueField(owner, column), name }, surroundings, isUnique && !column.isArray);
}
