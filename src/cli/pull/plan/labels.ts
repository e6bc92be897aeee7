/** What a record is called, and which columns its list shows. */
import { inWords } from '../../../model/text/words.ts';
import { isLongText, isPlainText, isTimestamp } from './columns.ts';
import { wordsOf } from './names.ts';
import {
  columnsOf,
  type EntityPlan,
  type Field,
  keyFieldsOf,
  type Template,
  type ValueField,
} from './plan.ts';

const plainName = ({ column }: ValueField): string => wordsOf(column.name).join('');

const shownValues = ({ fields }: EntityPlan): ValueField[] =>
  fields.filter((field): field is ValueField => field.kind === 'value' && !field.hidden);

const textsOf = (entity: EntityPlan): ValueField[] =>
  shownValues(entity).filter(({ column, isAssigned }) => isPlainText(column) && !isAssigned);

/** The fields whose names say that they name the record. */
function namingFields(entity: EntityPlan): ValueField[] | undefined {
  const texts = textsOf(entity);
  const called = (pattern: RegExp): ValueField | undefined =>
    texts.find((field) => pattern.test(plainName(field)));
  const [title, name] = [called(/^title$/), called(/^name$/)];
  const [first, last] = [called(/^(first|given)name$/), called(/^((last|family)name|surname)$/)];
  const person = !name && first && last ? [first, last] : undefined;
  if (person?.some(({ column }) => column.isRequired)) return person;
  const own = `(${entity.words.join('')}|${entity.words.at(-1) ?? ''})`;
  const best = [
    title?.column.isRequired ? title : undefined,
    name,
    title,
    called(new RegExp(`^${own}_?(name|title)?$`, 'u')),
    called(/^((display|full)name|label|subject|headline|heading|caption)$/),
    called(/^(username|login|nickname|handle)$/),
    called(/^(email(address)?|slug|code|sku)$/),
  ];
  const required = best.find((field) => field?.column.isRequired);
  const found = required ?? best.find(Boolean);
  return (required ? undefined : person) ?? (found && [found]);
}

const joined = (parts: readonly Template[], separator: string): Template =>
  parts.flatMap((part, at) => (at === 0 ? part : [separator, ...part]));

/** `reach` is how many references a label may still follow. A store follows two. */
function labelOf(entity: EntityPlan, reach = 2): Template {
  const key = keyFieldsOf(entity);
  const texts = textsOf(entity).filter(({ column }) => !isLongText(column) && !/id$/i.test(column.name));
  const isExtension = key.length === 1 && key[0]!.kind === 'reference';
  const firstText = isExtension
    ? undefined
    : texts.find(({ column }) => column.isRequired && !column.default);
  const fields = namingFields(entity) ?? (firstText && key.length < 2 ? [firstText] : undefined);
  if (fields)
    return joined(
      fields.map((field) => [[field]]),
      ' ',
    );
  const parts = key.map((field): Template => {
    if (field.kind !== 'reference') return [[field]];
    if (reach === 0) return [];
    return labelOf(field.target, reach - 1).map((part) =>
      typeof part === 'string' ? part : [field, ...part],
    );
  });
  const hasReference = key.some(({ kind }) => kind === 'reference');
  return [
    ...(hasReference ? [] : [`${inWords(entity.words.join(' '))} `]),
    ...joined(
      parts.filter((part) => part.length > 0),
      ', ',
    ),
  ];
}

/** The field that labels a record whose class has no `title()`. A `title` that is not the label gets another name. */
function conventionalLabel(entity: EntityPlan, chosen: Field | undefined): Field | undefined {
  const values = shownValues(entity);
  const isString = ({ column, isKey }: ValueField): boolean =>
    isKey
      ? !['integer', 'day'].includes(column.kind) && column.name.toLowerCase() !== 'id'
      : ['text', 'uuid', 'time', 'local', 'other'].includes(column.kind) &&
        !(column.isArray || column.labels || isLongText(column));
  return (
    values.find((field) => field === chosen && plainName(field) === 'title') ??
    values.find((field) => plainName(field) === 'name') ??
    values.find(isString)
  );
}

export function chooseLabel(entity: EntityPlan): void {
  if (entity.key.length === 0) {
    entity.labelFields = namingFields(entity) ?? [];
    return;
  }
  const label = labelOf(entity);
  const paths = label.filter((part) => typeof part !== 'string');
  if (paths.length === 0) return;
  const isClassAndKey = typeof label[0] === 'string' && paths.every((path) => path.length === 1);
  const conventional = conventionalLabel(entity, paths[0]![0]);
  const isGiven = isClassAndKey ? !conventional : label.length === 1 && conventional === paths[0]![0];
  entity.labelFields = isClassAndKey ? [] : [...new Set(paths.map((path) => path[0]!))];
  if (!isGiven) entity.title = label;
}

/** As many as a list shows by itself. */
const columnCount = 8;

/** The key, the label and the most telling of the rest. Undefined where a list would show just those anyway. */
export function columnOrderOf(entity: EntityPlan): Field[] | undefined {
  if (entity.table.isView) return undefined;
  const shown = entity.fields.filter(
    (field) => field.kind === 'reference' || (field.kind === 'value' && !field.hidden),
  );
  function isTelling(field: Field): boolean {
    if (field.kind !== 'value') return true;
    const { column } = field;
    if (field.isKey) return !field.isAssigned || !['uuid', 'text'].includes(column.kind);
    return !['json', 'bytes', 'uuid'].includes(column.kind) && !isLongText(column);
  }
  const first = new Set([...keyFieldsOf(entity).filter(isTelling), ...entity.labelFields]);
  const rest = shown.filter((field) => !first.has(field) && isTelling(field));
  const rank = (field: Field): number =>
    columnsOf(field).some(isTimestamp) ? 2 : Number(!columnsOf(field).every(({ isRequired }) => isRequired));
  const best = [...rest].sort((a, b) => rank(a) - rank(b)).slice(0, Math.max(0, columnCount - first.size));
  const order = [...first, ...rest.filter((field) => best.includes(field))];
  const usual = shown
    .filter((field) => field.kind !== 'value' || !isLongText(field.column))
    .slice(0, columnCount);
  const isUsual = order.length === usual.length && order.every((field, at) => field === usual[at]);
  return isUsual || order.length < 2 ? undefined : order;
}
