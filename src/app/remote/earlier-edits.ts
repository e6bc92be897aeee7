/** The order of a user's edits. A server needs it to write a field that was filled, and then hidden or disabled. */
import type { Bean } from '../../model/elements/bean.ts';
import { isAttached } from '../../model/elements/is-attached.ts';
import { isAbsent } from '../../model/values/live-values.ts';
import { type EarlierEdit, holdsParts } from '../work/apply-values.ts';
import { topOf } from '../work/perform.ts';
import type { Workspace } from '../work/workspace.ts';
import { leafOf, refersToUnsaved, stepsTo } from './patch.ts';

const logs = new WeakMap<object, { bean: Bean; value: unknown }[]>();

const lineage = (bean: Bean): Bean[] => (bean.parent ? [bean, ...lineage(bean.parent)] : []);

/** Of several edits in a row to one element, only the last counts. */
export function noteEdit(bean: Bean): void {
  const object = topOf(bean).object!;
  const log = logs.get(object) ?? [];
  logs.set(object, log);
  if (log.at(-1)?.bean === bean) log.pop();
  log.push({ bean, value: bean.get() });
}

export function forgetEdits(object: object): void {
  logs.delete(object);
}

/** Whether an element is still in its object, and not within another record. */
const isOwn = (bean: Bean): boolean =>
  isAttached(bean) && lineage(bean.parent!).every((above) => above.kind !== 'table' || holdsParts(above));

/** A verdict on screen may lag behind the server's, so it is enough that there is a rule. */
const mayBeRefused = (bean: Bean): boolean =>
  !bean.enabled || lineage(bean).some(({ rules }) => rules.hide ?? rules.disable);

/** The unsaved edits of an object, or none where no later edit can have closed the way to an earlier one. */
export function earlierEdits(object: object, work: Workspace): EarlierEdit[] {
  const log = (logs.get(object) ?? []).filter(({ bean }) => isOwn(bean));
  if (!log.slice(0, -1).some(({ bean }) => mayBeRefused(bean))) return [];
  const lastOf = new Map(log.map((edit) => [edit.bean, edit]));
  return log.flatMap((edit): EarlierEdit[] => {
    const { bean } = edit;
    const at = stepsTo(bean);
    if (holdsParts(bean)) return [isAbsent(bean.get()) ? { at, value: null } : { at }];
    // A setter or a merge may have changed the value since.
    if (lastOf.get(bean) === edit) return [{ at, value: leafOf(bean, bean.get(), work) }];
    return refersToUnsaved(edit.value, work) ? [] : [{ at, value: leafOf(bean, edit.value, work) }];
  });
}
