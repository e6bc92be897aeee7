import type { EntityType } from '../../data/catalog.ts';
import { isSortable } from '../../data/query.ts';
import { rootOf } from '../../model/elements/bean-tree.ts';
import type { Bean } from '../../model/elements/bean.ts';
import { labelMembers } from '../../model/elements/labels.ts';
import { columnOrderOf, columnsOf, fieldsOf } from '../../model/elements/presentation.ts';
import { shapeIn } from '../../model/facts/shape.ts';
import { isKeyOf } from '../../model/values/record-key.ts';
import type { Runtime } from '../runtime/runtime.ts';

export interface ListColumn {
  path: string;
  title: string;
  /** The element of the class, which has no object. */
  bean: Bean;
  sortable: boolean;
}

const defaultColumnCount = 8;

/** Whether a store can see an element's value. */
export const isStored = (bean: Bean): boolean =>
  !bean.parent ||
  (Boolean(bean.member.stored) &&
    bean.holder === bean.parent &&
    (!bean.parent.parent || !shapeIn(bean.parent.member.type)?.entity) &&
    isStored(bean.parent));

function columnFor(entity: EntityType, bean: Bean, { store }: Runtime): ListColumn {
  const nested = bean.parent?.parent ? `${bean.parent.title}: ` : '';
  return {
    path: bean.path,
    title: nested + bean.title,
    bean,
    sortable:
      !(store.basic && bean.type.kind === 'reference') &&
      isStored(bean) &&
      isSortable(entity, bean.path.split('.')),
  };
}

/** Every column that a list can show, those of nested parts included. */
export function availableColumns(entity: EntityType, runtime: Runtime): ListColumn[] {
  const flatten = (bean: Bean): Bean[] =>
    bean.isContainer && !bean.recursive
      ? [
          bean,
          ...fieldsOf(bean)
            .filter((child) => child.role !== 'action')
            .flatMap(flatten),
        ]
      : [bean];
  return fieldsOf(rootOf(entity.shape, undefined, runtime.language))
    .flatMap(flatten)
    .filter((bean) => bean.member.options.widget !== 'password')
    .map((bean) => columnFor(entity, bean, runtime));
}

/** The columns that a list of objects shows by default: their column order, or their first plain properties. */
export function plainColumns(root: Bean): readonly Bean[] {
  const columns = columnsOf(root);
  const isPlain = ({ role, kind, isContainer, member }: Bean): boolean =>
    role === 'property' &&
    kind !== 'table' &&
    !isContainer &&
    !member.marks.Chart &&
    !member.options.multiline &&
    member.options.widget !== 'password';
  if (columnOrderOf(root)) return columns;
  const plain = columns.filter(isPlain);
  return (plain.length > 0 ? plain : columns.filter(({ role }) => role === 'property')).slice(
    0,
    defaultColumnCount,
  );
}

/** `sample` is a record to ask, where the class has a `columnOrder()` method. */
export const defaultColumns = (entity: EntityType, sample: object | undefined): string[] =>
  plainColumns(rootOf(entity.shape, sample)).map((bean) => bean.path);

/** The column whose cells lead to the record: the one that holds its label, or else the first that is no link itself. */
export function linkColumn(entity: EntityType, columns: readonly ListColumn[]): ListColumn | undefined {
  const [label] = entity.shape.rules.title ? [] : labelMembers(entity.shape);
  const plain = columns.filter(({ bean }) => bean.role === 'property');
  return (
    plain.find(({ bean }) => bean.member === label) ??
    plain.find(({ bean }) => bean.type.kind !== 'reference') ??
    plain[0]
  );
}

/** Whether an element is one value that a list may edit. Without an object, this is whether any record could allow it. */
export const isEditable = (bean: Bean): boolean =>
  bean.role === 'property' &&
  bean.kind !== 'table' &&
  !bean.isContainer &&
  !isKeyOf(bean.holder?.shape, bean.member) &&
  bean.enabled;
