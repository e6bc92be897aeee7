/** Which fields stand for the columns of a table. They get their names later. */
import type { ColumnInfo, ForeignKeyInfo } from '../../../stores/sql/foreign/schema/description.ts';
import { columnCalled, fillsItself, isSearchIndex, isSecret } from './columns.ts';
import { isAssigned, keyReference } from './keys.ts';
import {
  columnsOf,
  type EntityPlan,
  type Field,
  isWritable,
  type JoinTable,
  type ListField,
  type ReferenceField,
  type ValueField,
} from './plan.ts';

type Entities = ReadonlyMap<string, EntityPlan>;

type Owner = Pick<EntityPlan, 'table' | 'key' | 'denied'>;

/** Whether the database would refuse or ignore whatever a form that is on offer writes to a column. */
function isLocked({ denied }: Owner, { may, generated }: ColumnInfo): boolean {
  if (denied.has('create') && denied.has('edit')) return false;
  return (
    generated !== undefined || !((may.insert && !denied.has('create')) || (may.update && !denied.has('edit')))
  );
}

export function valueField(owner: Owner, column: ColumnInfo): ValueField {
  const isKey = owner.key.includes(column.name);
  const hidden = isSecret(owner.table, column) ? 'secret' : isSearchIndex(column) ? 'index' : undefined;
  return {
    kind: 'value',
    name: '',
    column,
    isKey,
    isAssigned: isKey && isAssigned(owner, column),
    isDisabled: !isKey && !hidden && isLocked(owner, column),
    hidden: isKey ? undefined : hidden,
  };
}

function referenceField(owner: EntityPlan, foreignKey: ForeignKeyInfo, entities: Entities): ReferenceField {
  const columns = foreignKey.columns.map((name) => columnCalled(owner.table, name));
  const isKey =
    owner.key.includes(columns[0]!.name) && keyReference(owner, columns[0]!.name, entities) === foreignKey;
  // Only the fields of the key write its columns.
  const own = isKey ? [] : columns.filter(({ name }) => !owner.key.includes(name));
  const isDisabled = !isKey && isWritable(owner) && own.every((column) => isLocked(owner, column));
  const mayUnlink = foreignKey.onDelete === 'set null' && own.some(({ isRequired }) => !isRequired);
  const onDelete = foreignKey.onDelete === 'cascade' ? 'cascade' : mayUnlink ? 'unlink' : undefined;
  return {
    kind: 'reference',
    name: '',
    foreignKey,
    columns,
    target: entities.get(foreignKey.target)!,
    isKey,
    isOptional: !isKey && (isDisabled || own.some((column) => !column.isRequired || fillsItself(column))),
    isDisabled,
    onDelete: owner.key.length > 0 ? onDelete : undefined,
  };
}

/** A foreign key to a table that is left out, or that has no key, stays a plain value. */
function referencesOf(owner: EntityPlan, entities: Entities): ReferenceField[] {
  const isShown = ({ table }: EntityPlan, names: readonly string[]): boolean =>
    names
      .map((name) => columnCalled(table, name))
      .every((column) => column.may.read && !isSecret(table, column));
  const all = owner.table.foreignKeys
    .filter(({ columns, target: id, targetColumns }) => {
      const target = entities.get(id);
      return target && target.key.length > 0 && isShown(owner, columns) && isShown(target, targetColumns);
    })
    .map((foreignKey) => referenceField(owner, foreignKey, entities))
    .sort((a, b) => Number(b.isKey) - Number(a.isKey) || a.columns.length - b.columns.length);
  const columnsIn = ({ foreignKey }: ReferenceField): string =>
    JSON.stringify([...foreignKey.columns].sort());
  return all.filter((field) => all.find((other) => columnsIn(other) === columnsIn(field)) === field);
}

/** In the order of the columns. Of fields that share a column the first writes it, so that one is never left empty. */
export function fieldsOf(owner: EntityPlan, entities: Entities): Field[] {
  const { columns } = owner.table;
  const references = referencesOf(owner, entities);
  const placeOf = (field: Field): number =>
    Math.max(...columnsOf(field).map((column) => columns.indexOf(column)));
  references.sort((a, b) => placeOf(a) - placeOf(b));
  function needsOwnField(column: ColumnInfo): boolean {
    const sharing = references.filter((field) => field.columns.includes(column));
    if (owner.key.includes(column.name)) return !sharing.some(({ isKey }) => isKey);
    const [writer] = sharing;
    return !writer || (writer.isOptional && writer.columns.length > 1 && column.isRequired);
  }
  const values = columns.filter((column) => column.may.read && needsOwnField(column));
  return [...values.map((column) => valueField(owner, column)), ...references].sort(
    (a, b) => placeOf(a) - placeOf(b),
  );
}

export function listField(owner: EntityPlan, join: JoinTable, entities: Entities): ListField {
  const { table, from, to } = join;
  const mayAdd = [...from.columns, ...to.columns].every((name) => columnCalled(table, name).may.insert);
  const isDisabled = isWritable(owner) && !(mayAdd && table.mayDelete);
  return { kind: 'list', name: '', join, target: entities.get(to.target)!, isDisabled };
}
