import type { EntityType } from '../../data/catalog.ts';
import { isSortable } from '../../data/query.ts';
import { rootOf } from '../../model/elements/bean-tree.ts';
import type { Bean } from '../../model/elements/bean.ts';
import { labelMembers } from '../../model/elements/labels.ts';
import { fieldsOf } from '../../model/elements/presentation.ts';
import { isStored } from '../cells/columns.ts';
import type { Runtime } from '../runtime/runtime.ts';

export interface ListColumn {
  path: string;
  title: string;
  /** The element of the class, which has no object. */
  bean: Bean;
  sortable: boolean;
}

function columnFor(entity: EntityType, bean: Bean, { store, catalog }: Runtime): ListColumn {
  const nested = bean.parent?.parent ? `${bean.parent.title}: ` : '';
  return {
    path: bean.path,
    title: nested + bean.title,
    bean,
    sortable:
      !(store.basic && bean.type.kind === 'reference') &&
      isStored(bean) &&
      isSortable(entity, bean.path.split('.'), catalog),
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
