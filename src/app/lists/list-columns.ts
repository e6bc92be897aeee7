import type { EntityType } from '../../data/catalog.ts';
import { queryLimits } from '../../data/legs.ts';
import { isSortable } from '../../data/query-paths.ts';
import { rootOf } from '../../model/elements/bean-tree.ts';
import type { Bean } from '../../model/elements/bean.ts';
import { labelMembers } from '../../model/elements/labels.ts';
import { fieldsOf } from '../../model/elements/presentation.ts';
import { once, shapeIn } from '../../model/facts/shape.ts';
import { isStored } from '../cells/columns.ts';
import type { Runtime } from '../runtime/runtime.ts';

export interface ListColumn {
  path: string;
  /** With the references that lead to it. */
  title: string;
  /** Among the columns beside it. */
  shortTitle: string;
  /** The element of the class, which has no object. Behind a reference, it is one of the class referred to. */
  bean: Bean;
  /** The reference or table that it lies behind. */
  via?: ListColumn;
  /** Whether a store can see its value. */
  stored: boolean;
  sortable: boolean;
  /** The columns behind it. Those behind a list have many values, and serve only to filter. */
  behind?: () => ListColumn[];
}

const leadsToRecord = (bean: Bean): boolean => shapeIn(bean.member.type)?.entity !== undefined;

const hopsTo = ({ via }: ListColumn): number => (via ? hopsTo(via) + Number(leadsToRecord(via.bean)) : 0);

function columnsIn(
  top: Bean,
  via: ListColumn | undefined,
  entity: EntityType,
  runtime: Runtime,
): ListColumn[] {
  const { store, catalog, language } = runtime;
  const fieldsIn = (holder: Bean): Bean[] =>
    fieldsOf(holder)
      .filter(
        ({ role, member }) =>
          (role !== 'action' || (holder === top && !via)) &&
          member.options.widget !== 'password' &&
          !member.inverse,
      )
      .flatMap((bean) => (bean.isContainer && !bean.recursive ? [bean, ...fieldsIn(bean)] : [bean]));
  return fieldsIn(top).map((bean) => {
    const path = (via ? `${via.path}.` : '') + bean.path.slice(top.path ? top.path.length + 1 : 0);
    const shortTitle = (bean.parent === top ? '' : `${bean.parent!.title}: `) + bean.title;
    const stored = isStored(bean);
    const column: ListColumn = {
      path,
      title: via ? `${via.title} › ${shortTitle}` : shortTitle,
      shortTitle,
      bean,
      via,
      stored,
      sortable:
        !(store.basic && (via || bean.type.kind === 'reference')) &&
        stored &&
        isSortable(entity, path.split('.'), catalog),
    };
    const opens = leadsToRecord(bean)
      ? hopsTo(column) < queryLimits.hops
      : bean.kind === 'table' || (bean.isContainer && bean.recursive);
    if (opens && stored)
      column.behind = once(() =>
        columnsIn(
          leadsToRecord(bean) ? rootOf(shapeIn(bean.member.type)!, undefined, language) : bean,
          column,
          entity,
          runtime,
        ),
      );
    return column;
  });
}

/** The columns of an entity itself, those of nested parts included. */
export const availableColumns = (entity: EntityType, runtime: Runtime): ListColumn[] =>
  columnsIn(rootOf(entity.shape, undefined, runtime.language), undefined, entity, runtime);

/** The column at a path, which may lie behind one of those given. */
export function findColumn(columns: readonly ListColumn[], path: string): ListColumn | undefined {
  const found = columns.find(
    (column) => column.path === path || (column.behind && path.startsWith(`${column.path}.`)),
  );
  return found && found.path !== path ? findColumn(found.behind!(), path) : found;
}

/** Whether a record has one value in a column, so that a cell can show it. */
export const isSingle = ({ via }: ListColumn): boolean =>
  !via || (via.bean.member.type.kind !== 'list' && isSingle(via));

/** The column whose cells lead to the record: the one that holds its label, or else the first text or other value that is no link itself. */
export function linkColumn(entity: EntityType, columns: readonly ListColumn[]): ListColumn | undefined {
  const [label] = entity.shape.rules.title ? [] : labelMembers(entity.shape);
  const plain = columns.filter(({ bean, via }) => bean.role === 'property' && !via);
  return (
    plain.find(({ bean }) => bean.member === label) ??
    plain.find(({ bean }) => bean.member.type.kind === 'string' && !entity.table.key.includes(bean.path)) ??
    plain.find(({ bean }) => bean.type.kind !== 'reference') ??
    plain[0]
  );
}
