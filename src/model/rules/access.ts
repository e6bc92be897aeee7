import type { Bean } from '../elements/bean.ts';
import { Disabled } from '../facts/decorators.ts';
import { argumentsOf } from '../facts/marks.ts';
import { messageOf, say } from '../text/language.ts';
import { isAbsent } from '../values/live-values.ts';
import { isGeneratedKey, isKeyOf, storedKeys } from '../values/record-key.ts';
import { allOf, type Eventually } from './eventually.ts';
import { lacksInput } from './inputs.ts';
import { decidedDenial, lacksRoleToRun, lockOf } from './permissions.ts';
import { isWithheld } from './roles.ts';
import { askRule, type Waits } from './verdicts.ts';

/** The one rule pipeline is visible, then enabled, then valid. This is the answer to its first two steps; validation.ts has the third. */
export interface Access {
  readonly visible: boolean;
  readonly enabled: boolean;
  readonly reason?: string;
  /** The message of this element's own rule, where that threw. */
  readonly failure?: string;
  /** The value can never be edited, as opposed to not just now. */
  readonly readOnly?: boolean;
  /** The reason is the whole record's, so a form says it once. */
  readonly isLocked?: boolean;
  /** Async rules have yet to answer, so this may change. */
  readonly pending?: Promise<unknown>;
}

const open: Access = { visible: true, enabled: true };
const hidden: Access = { visible: false, enabled: false };
const readOnly: Access = { visible: true, enabled: false, readOnly: true };

/** A stored record keeps its key, and a generated key is the store's to set. */
export function isFixedKey(bean: Bean): boolean {
  const { holder, member } = bean;
  if (!holder?.object || holder.role === 'action' || !isKeyOf(holder.shape, member)) return false;
  const value = bean.original;
  return (
    storedKeys.has(holder.object) ||
    (isGeneratedKey(holder.shape!, member.name) && (isAbsent(value) || value === ''))
  );
}

function evaluate(bean: Bean, waits: Waits): Access {
  const { member, parent, rules, tree } = bean;
  if (!parent) return open;
  const above = evaluate(parent, waits);
  if (isWithheld(member, tree.language)) return hidden;
  const inherited = above.failure === undefined ? above : { ...above, failure: undefined };
  if (!above.visible) return inherited;

  const refuse = (visible: boolean, answer: unknown): Access => ({
    visible,
    enabled: false,
    reason: typeof answer === 'string' ? say(tree.language, answer) : undefined,
  });
  if (member.role === 'action' && lacksRoleToRun(bean)) return refuse(false, 'You may not run this action');
  let visible = false;
  try {
    const hide = rules.hide && askRule(bean, rules.hide.method, () => bean.ask('hide'), waits);
    if (hide) return refuse(false, hide);
    visible = true;
    if (!above.enabled) return member.writable ? inherited : { ...inherited, readOnly: true };
    const lock = member.role === 'property' && !member.inverse && lockOf(parent, waits);
    if (lock) return { ...readOnly, reason: lock.reason, isLocked: true };
    const disable = rules.disable && askRule(bean, rules.disable.method, () => bean.ask('disable'), waits);
    if (disable) return { ...refuse(true, disable), readOnly: !member.writable && !member.inverse };
    const always = argumentsOf(member.marks, Disabled);
    if (always) return { ...refuse(true, always[0]), readOnly: true };
    if (member.inverse) return open;
    if (member.undescribed) return refuse(true, 'The parameters of this action are not described');
    return !member.writable || lacksInput(bean) || isFixedKey(bean) ? readOnly : open;
  } catch (error) {
    return { visible, enabled: false, failure: messageOf(error, tree.language) };
  }
}

/** Whether an element is visible and enabled. Both pass down from its ancestors. */
export function accessOf(bean: Bean): Access {
  const waits: Waits = [];
  const access = evaluate(bean, waits);
  return waits.length > 0 ? { ...access, pending: Promise.all(waits) } : access;
}

/** An element's access once its async rules have answered for the object as it now is. */
export function decidedAccess(bean: Bean): Eventually<Access> {
  const access = accessOf(bean);
  return access.pending ? access.pending.then(() => decidedAccess(bean)) : access;
}

/** Waits for the async rules of an object and its parts, so that all can be drawn at once. */
export function decideAll(holder: Bean): Eventually<unknown> {
  const waits: Eventually<unknown>[] = [];
  if (holder.shape?.guards.edit) waits.push(decidedDenial(holder, 'edit'));
  for (const child of holder.children) {
    if (child.rules.hide?.method.async || child.rules.disable?.method.async) waits.push(decidedAccess(child));
    if (child.isContainer) waits.push(decideAll(child));
  }
  return allOf(waits);
}
