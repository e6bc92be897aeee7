import path from 'node:path';
import { inWords, plural as usualPlural } from '../../../model/text/words.ts';
import { columnOrderOf } from '../plan/labels.ts';
import { pascalCase, plural, singular, wordsOf } from '../plan/names.ts';
import { columnsOf, type EntityPlan, type Field, keyFieldsOf, type Template } from '../plan/plan.ts';
import {
  docComment,
  enclosed,
  entriesOf,
  Imports,
  indented,
  lineComment,
  listOf,
  objectOf,
  oneOrList,
  quoted,
} from './code.ts';
import { fieldLines } from './field-lines.ts';
import { valueCodeOf } from './values.ts';

const namesOf = (fields: readonly Field[]): string[] => fields.map(({ name }) => name);

export function specifier(from: string, to: string): string {
  const relative = path.posix.relative(path.posix.dirname(`/${from}`), `/${to}`);
  return quoted(relative.startsWith('../') ? relative : `./${relative}`);
}

/** The unique constraints beside the key, where whole fields with single values make them up. */
function uniqueSetsOf({ table, key, fields }: EntityPlan): Field[][] {
  const mayBeUnique = (field: Field): boolean =>
    field.kind === 'reference' ||
    (field.kind === 'value' &&
      !field.hidden &&
      !field.column.isArray &&
      !/json|bytes/.test(field.column.kind));
  const sets = new Map<string, Field[]>();
  for (const { columns } of table.uniques) {
    const within = fields.filter(
      (field) => mayBeUnique(field) && columnsOf(field).every(({ name }) => columns.includes(name)),
    );
    const isCovered = new Set(within.flatMap(columnsOf)).size === columns.length;
    if (isCovered && !key.every((name) => columns.includes(name))) sets.set(namesOf(within).join(), within);
  }
  return [...sets.values()];
}

/** A class that had to take another name keeps its label, unless that would be the label of two. */
function labelOf({ className, words, isReserved }: EntityPlan): string {
  return inWords(isReserved && className === `${pascalCase(words)}Record` ? pascalCase(words) : className);
}

/** A view is named for what it lists, and so is a table with a name in the plural. */
function listLabelOf(entity: EntityPlan): string {
  const label = labelOf(entity);
  const last = wordsOf(entity.table.name).at(-1) ?? '';
  const [one] = singular([last]);
  const many = entity.table.isView || one !== last ? last : plural([last])[0]!;
  if (!/[a-z]$/i.test(label)) return label;
  return label.toLowerCase().endsWith(one!) && one!.length > 1
    ? `${label.slice(0, label.length - one!.length + 1)}${many.slice(1)}`
    : entity.table.isView
      ? label
      : usualPlural(label);
}

function entityOptions(entity: EntityPlan, uniqueSets: readonly Field[][]): string[] {
  const { table, denied } = entity;
  const key = namesOf(keyFieldsOf(entity));
  const listLabel = listLabelOf(entity);
  const write =
    denied.size === 3 ? '[]' : objectOf([...denied].sort().map((operation) => `${operation}: []`));
  return entriesOf({
    table: quoted(table.id),
    key: key.join() !== 'id' && oneOrList(key),
    plural: listLabel !== usualPlural(labelOf(entity)) && quoted(listLabel),
    unique: uniqueSets.length > 0 && `[${uniqueSets.map((set) => listOf(namesOf(set))).join(', ')}]`,
    write: key.length > 0 && denied.size > 0 && write,
  });
}

function titleLines(template: Template): string[] {
  function expression(fields: readonly Field[]): string {
    const last = fields.at(-1)!;
    const mayLack =
      last.kind === 'value' &&
      (last.isAssigned || !last.column.isRequired || last.column.default || last.column.generated);
    return `this.${namesOf(fields).join('.')}${mayLack ? " ?? ''" : ''}`;
  }
  const [first] = template;
  const last = typeof first === 'object' ? first.at(-1) : undefined;
  const isText =
    template.length === 1 && last?.kind === 'value' && valueCodeOf(last.column, last.isKey).type === 'string';
  const parts = template.map((part) => (typeof part === 'string' ? part : `\${${expression(part)}}`));
  const code = isText ? expression(first as Field[]) : `\`${parts.join('')}\``;
  // A blank label gives way to the next best.
  const mayBeBlank = template.length === 3 && template[1] === ' ';
  return ['', 'title(): string {', `  return ${code}${mayBeBlank ? '.trim()' : ''};`, '}'];
}

/** Other entities are imported as types, so files may name each other in circles. */
function importLines(entity: EntityPlan, { decorators, others }: Imports): string[] {
  const targets = new Set(entity.fields.flatMap((field) => (field.kind === 'value' ? [] : [field.target])));
  const own = [...targets]
    .filter((target) => target !== entity)
    .map(({ className, file }) => [specifier(entity.file, file), `type { ${className} }`]);
  if (others.has('digits')) own.push([specifier(entity.file, 'digits.ts'), '{ digits }']);
  return [
    ...enclosed('import {', [...decorators].sort(), "} from 'beanpath';"),
    ...(others.has('Decimal') ? ["import { Decimal } from 'beanpath/decimal';"] : []),
    ...(others.has('z') ? ["import * as z from 'zod';"] : []),
    ...own.sort(([a], [b]) => (a! < b! ? -1 : 1)).map(([from, what]) => `import ${what} from ${from};`),
  ];
}

export function entityFile(entity: EntityPlan): { text: string; usesDigits: boolean } {
  const imports = new Imports();
  const uniqueSets = uniqueSetsOf(entity);
  const isUnique = (field: Field): boolean => uniqueSets.some((set) => set.length === 1 && set[0] === field);
  const surroundings = { owner: entity, imports, hasDigits: true };
  const body = entity.fields.flatMap((field) => fieldLines(field, surroundings, isUnique(field)));
  const columnOrder = columnOrderOf(entity);
  const options = entityOptions(
    entity,
    uniqueSets.filter((set) => set.length > 1),
  );
  const head = [
    ...entity.notes.flatMap(lineComment),
    ...(entity.table.comment?.trim() ? docComment(entity.table.comment) : []),
    ...enclosed('@Entity({', options, '})'),
    ...(labelOf(entity) === inWords(entity.className)
      ? []
      : [imports.decorator('Title', quoted(labelOf(entity)))]),
    ...(columnOrder ? enclosed('@ColumnOrder(', namesOf(columnOrder).map(quoted), ')') : []),
  ];
  imports.decorators.add('Entity');
  if (columnOrder) imports.decorators.add('ColumnOrder');
  const lines = [
    ...importLines(entity, imports),
    '',
    ...head,
    `export class ${entity.className} {`,
    ...indented([...body, ...(entity.title ? titleLines(entity.title) : [])]),
    '}',
    '',
  ];
  return { text: lines.join('\n'), usesDigits: imports.others.has('digits') };
}
