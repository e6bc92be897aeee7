import type { EntityType } from '../../data/catalog.ts';
import { isSortable } from '../../data/query-paths.ts';
import { rootOf } from '../../model/elements/bean-tree.ts';
import type { Bean } from '../../model/elements/bean.ts';
import { Entity } from '../../model/facts/decorators.ts';
import { argumentsOf } from '../../model/facts/marks.ts';
import { shapeIn } from '../../model/facts/shape.ts';
import type { Runtime } from '../runtime/runtime.ts';

function isShown(holder: Bean, [name, ...rest]: readonly string[]): boolean {
  const bean = holder.shown.find((child) => child.name === name);
  if (!bean || bean.member.options.widget === 'password') return false;
  return (
    rest.length === 0 || isShown(rootOf(shapeIn(bean.member.type)!, undefined, bean.tree.language), rest)
  );
}

/** As much of an entity's `sort` as this user may see, and this store can do. */
export function declaredSort(entity: EntityType, { catalog, language, store }: Runtime): string[] {
  const sort = [argumentsOf(entity.shape.marks, Entity)?.[0]?.sort ?? []].flat().filter((written) => {
    const path = written.replace(/^-/, '').split('.');
    if (!isSortable(entity, path, catalog) || (store.basic && path.length > 1)) return false;
    return (
      (entity.generatesKey && path.join() === 'id') ||
      isShown(rootOf(entity.shape, undefined, language), path)
    );
  });
  return store.basic ? sort.slice(0, 1) : sort;
}
