import { inWords } from '../../../model/text/words.ts';
import { columnFor } from '../../../stores/sql/foreign/schema/naming.ts';
import { fillsItself, isLongText, isPlainText } from '../plan/columns.ts';
import { camelCase, wordsOf } from '../plan/names.ts';
import {
  columnsOf,
  type EntityPlan,
  type Field,
  type ListField,
  type ReferenceField,
  type ValueField,
} from '../plan/plan.ts';
import {
  docComment,
  entriesOf,
  fitsDocComment,
  type Imports,
  lineComment,
  lineWidth,
  objectOf,
  oneOrList,
  quoted,
} from './code.ts';
import { type ValueCode, valueCodeOf } from './values.ts';

export interface Surroundings {
  owner: Pick<EntityPlan, 'table' | 'denied'>;
  imports: Imports;
  /** Whether the file `digits.ts` is at hand. */
  hasDigits: boolean;
}

/** A field, with the arguments of its `@Property` and the decorators that only its kind has. */
interface Declaration {
  code: string;
  schema?: string;
  options: Record<string, string | false | undefined>;
  decorators?: string[];
}

const reasonsToHide = {
  secret: 'Its name suggests a secret, so it never leaves the server.',
  index: 'It serves searches, and means nothing to a reader.',
};

function initialOf({ column, isAssigned, hidden }: ValueField, value: ValueCode): string | undefined {
  if (isAssigned || fillsItself(column) || !column.may.insert) return undefined;
  if (column.default && 'literal' in column.default) return value.literal(column.default.literal);
  if (!column.isRequired || hidden) return undefined;
  return value.type === 'boolean' ? 'false' : value.type.endsWith('[]') ? '[]' : undefined;
}

function valueDeclaration(field: ValueField, { owner, imports, hasDigits }: Surroundings): Declaration {
  const { name, column, hidden } = field;
  const value = valueCodeOf(column, field.isKey);
  const mayCreate = !owner.denied.has('create');
  const isEntered =
    (mayCreate || !owner.denied.has('edit')) && !field.isDisabled && !field.isAssigned && !hidden;
  const initial = mayCreate ? initialOf(field, value) : undefined;
  const isLeftToDatabase = fillsItself(column) || (mayCreate && column.default !== undefined && !initial);
  const isOptional = field.isKey
    ? field.isAssigned
    : !column.isRequired || isLeftToDatabase || Boolean(hidden);
  const isInferred = !isOptional && /^(string|number|bigint|boolean|Decimal|Date)$/.test(value.type);
  const typed = `${name}${isOptional ? '?' : initial ? '' : '!'}: ${value.type}`;
  const usesDigits = value.check?.startsWith('digits');
  const schema = value.form ?? (isEntered && (hasDigits || !usesDigits) ? value.check : undefined);
  if (schema) imports.others.add(usesDigits ? 'digits' : 'z');
  if (value.type === 'Decimal') imports.others.add('Decimal');
  const decorators: string[] = [];
  // A name that had to change is no label.
  if (!hidden && name.toLowerCase() !== wordsOf(column.name).join(''))
    decorators.push(imports.decorator('Title', quoted(inWords(column.name))));
  if (value.type === 'Decimal' && column.scale === 2 && !hidden)
    decorators.push(imports.decorator('Format', '{ minimumFractionDigits: 2 }'));
  return {
    code: initial ? `${isInferred ? name : typed} = ${initial};` : `${typed};`,
    schema,
    options: {
      column: columnFor(owner.table, name, false) !== column && quoted(column.name),
      multiline: !hidden && !field.isKey && isLongText(column) && 'true',
      widget:
        !hidden &&
        isPlainText(column) &&
        /(^e|[a-z]E)mail(Address)?$/.test(camelCase(wordsOf(name))) &&
        "'email'",
    },
    decorators,
  };
}

function referenceDeclaration(field: ReferenceField, { owner }: Surroundings): Declaration {
  const { name, columns, foreignKey, onDelete } = field;
  const isFound = columns.length === 1 && columnFor(owner.table, name, true) === columns[0];
  return {
    code: `${name}${field.isOptional ? '?' : '!'}: ${field.target.className};`,
    options: { column: !isFound && oneOrList(foreignKey.columns), onDelete: onDelete && quoted(onDelete) },
  };
}

function listDeclaration({ name, target, join: { table, from, to } }: ListField): Declaration {
  const sides = entriesOf({
    table: quoted(table.id),
    from: oneOrList(from.columns),
    to: oneOrList(to.columns),
  });
  return {
    code: `${name}: ${target.className}[] = [];`,
    options: { through: from.target === to.target ? objectOf(sides) : quoted(table.id) },
  };
}

/** The lines that declare a field, without their indent. */
export function fieldLines(field: Field, surroundings: Surroundings, isUnique: boolean): string[] {
  const { imports } = surroundings;
  const declaration =
    field.kind === 'value'
      ? valueDeclaration(field, surroundings)
      : field.kind === 'reference'
        ? referenceDeclaration(field, surroundings)
        : listDeclaration(field);
  const [column, another] = columnsOf(field);
  const comment = (field.kind === 'list' ? field.join.table.comment : another ? '' : column!.comment)?.trim();
  const hidden = field.kind === 'value' ? field.hidden : undefined;
  const options = entriesOf(declaration.options);
  const property = [declaration.schema ?? [], options.length > 0 ? objectOf(options) : []].flat();

  const comments = hidden ? lineComment(reasonsToHide[hidden]) : [];
  const decorators = declaration.decorators ?? [];
  if (comment && fitsDocComment(comment)) comments.push(...docComment(comment));
  else if (comment) decorators.push(imports.decorator('Tooltip', quoted(comment)));
  if (hidden) decorators.push(imports.decorator('Hidden'));
  if (field.isDisabled) decorators.push(imports.decorator('Disabled'));
  if (isUnique)
    decorators.push(
      imports.decorator('Unique', ...(column!.baseType === 'citext' ? ['{ ignoreCase: true }'] : [])),
    );
  if (property.length > 0) decorators.push(imports.decorator('Property', ...property));

  const parts = [...decorators, declaration.code];
  return [...comments, ...(parts.join(' ').length + 2 <= lineWidth ? [parts.join(' ')] : parts)];
}
