import type { EntityType } from '../../data/catalog.ts';
import { rootOf } from '../../model/elements/bean-tree.ts';
import type { Bean } from '../../model/elements/bean.ts';
import { columnOrderOf, columnsOf } from '../../model/elements/presentation.ts';
import { isQueryable, shapeIn } from '../../model/facts/shape.ts';
import { isKeyOf } from '../../model/values/record-key.ts';

const defaultColumnCount = 8;

/** Whether a store can see an element's value. */
export const isStored = (bean: Bean): boolean =>
  !bean.parent ||
  (isQueryable(bean.member) &&
    bean.holder === bean.parent &&
    (!bean.parent.parent || !shapeIn(bean.parent.member.type)?.entity) &&
    isStored(bean.parent));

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

/** Whether an element is one value that a list may edit. Without an object, this is whether any record could allow it. */
export const isEditable = (bean: Bean): boolean =>
  bean.role === 'property' &&
  bean.kind !== 'table' &&
  !bean.isContainer &&
  !isKeyOf(bean.holder?.shape, bean.member) &&
  bean.enabled;
