/** The columns of a list that lie behind a reference. */
import type { Bean } from '../../../model/elements/bean.ts';
import { decidedAccess } from '../../../model/rules/access.ts';
import { awaitValues } from '../../../model/rules/verdicts.ts';
import { entityOf } from '../../../model/values/record-key.ts';
import type { ListColumn } from '../../lists/list-columns.ts';
import type { Workspace } from '../../work/workspace.ts';
import type { FileField } from '../target.ts';

/** A part comes as its values, as the record's own parts do. */
export function farFields({ via, path: shown }: ListColumn): FileField[] {
  return (via?.behind!() ?? [])
    .filter(({ path }) => path === shown || path.startsWith(`${shown}.`))
    .filter(({ bean }) => !bean.isContainer || bean.recursive)
    .map(({ path, title, bean }) => ({ path, title, bean, names: [], isFar: true }));
}

/** What has the members behind an element: itself or, for a reference, a record that the user may see. */
function inside(bean: Bean, work: Workspace): Bean | undefined {
  if (!bean.parent || bean.type.kind !== 'reference') return bean;
  const record = bean.get() as object;
  return entityOf(record) && work.session.originOf(record)?.version ? work.rootOf(record) : undefined;
}

/** The elements of some columns of a record, once their rules and getters have answered. Undefined for a hidden one. */
export async function visibleBeans(
  root: Bean,
  paths: readonly string[],
  work: Workspace,
): Promise<(Bean | undefined)[]> {
  async function visibleAt(path: string): Promise<Bean | undefined> {
    let bean: Bean | undefined = root;
    for (const name of path.split('.')) {
      const child: Bean | undefined =
        bean && work.scope.run(() => inside(bean!, work)?.shown.find((each) => each.name === name));
      bean = child && (await work.scope.run(() => decidedAccess(child))).visible ? child : undefined;
    }
    return bean;
  }
  const beans = await Promise.all(paths.map(visibleAt));
  await work.scope.run(() => awaitValues(beans));
  return beans;
}
