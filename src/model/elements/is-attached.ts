import { itemsOf } from '../values/live-values.ts';
import type { Bean } from './bean.ts';

/** Whether an element is still part of its form, and not in a row that was removed. */
export function isAttached(bean: Bean): boolean {
  const { parent } = bean;
  if (!parent) return true;
  const isRow = parent.kind === 'table' && bean.object !== undefined && bean.role !== 'action';
  const isHeld = isRow
    ? itemsOf(parent.get()).includes(bean.object)
    : parent.held !== undefined && parent.branch.includes(bean);
  return isHeld && isAttached(parent);
}
