import type { Bean } from '../../model/elements/bean.ts';
import { labelOf } from '../../model/elements/labels.ts';
import { columnsOf, fieldsOf, titleOf, tooltipOf } from '../../model/elements/presentation.ts';
import { accessOf } from '../../model/rules/access.ts';
import { isUnanswered, type Waits } from '../../model/rules/verdicts.ts';
import { messageOf } from '../../model/text/language.ts';
import { isDomainObject, itemsOf } from '../../model/values/live-values.ts';
import { isKeyOf } from '../../model/values/record-key.ts';

/** What the user has put into one input. */
export interface Input {
  value: unknown;
  /** The text in the box, where that is not just the value. */
  typed?: string;
  error?: string;
  /** The text cannot be read as a value at all. */
  unreadable?: boolean;
  /** What the model held right after the value was written. Absent until it is. */
  written?: { value: unknown };
  /** An async rule is still deciding. */
  checking?: Promise<void>;
  /** An async rule has decided, so it is not asked again on each keystroke elsewhere. */
  slow?: boolean;
}

/** What a form knows of one element, beside what the model says. */
export interface Editing {
  input?: Input;
  problem?: string;
  attention?: object;
}

/** All that is needed to draw one element. It is replaced only when some part of it differs. */
export interface ElementState {
  readonly visible: boolean;
  readonly enabled: boolean;
  /** Shown as text rather than as a disabled input. */
  readonly readOnly: boolean;
  readonly title: string;
  /** The reason why it is disabled, or else its tooltip. */
  readonly hint: string | undefined;
  readonly value: unknown;
  /** An async getter has yet to give its first answer. */
  readonly isPending: boolean;
  /** Changes when a date, or an object's label, is changed in place. */
  readonly stamp: string | number | undefined;
  readonly typed: string | undefined;
  readonly error: string | undefined;
  /** The message of a rule or getter that threw. */
  readonly failure: string | undefined;
  /** Set while the element should take the focus. A new object each time. */
  readonly attention: object | undefined;
  /** A copy of a list's items. */
  readonly items: readonly unknown[];
  /** Fields, tabs, columns or parameters, in order. */
  readonly children: readonly Bean[];
}

const none: readonly never[] = [];

function sameItems<T>(previous: readonly T[] | undefined, next: readonly T[]): readonly T[] {
  return previous?.length === next.length && previous.every((item, index) => item === next[index])
    ? previous
    : [...next];
}

function childrenToShow(bean: Bean): readonly Bean[] {
  if (bean.kind === 'container') return fieldsOf(bean, bean.placed);
  if (bean.kind === 'table') return columnsOf(bean);
  if (bean.kind !== 'tabs') return bean.branch;
  return [
    ...columnsOf(bean, bean.placed),
    ...fieldsOf(bean).filter((child) => child.role === 'action'),
  ].filter((child, index, all) => all.indexOf(child) === index);
}

/** Whether an element is a stored field with no rule of its own. A key is not: saving fixes it. */
export const isPlain = ({ member, rules, holder }: Bean): boolean =>
  Boolean(member.stored) &&
  !member.getter &&
  Object.keys(rules).length === 0 &&
  !isKeyOf(holder?.shape, member);

/** A short cut for a plain element in an enabled parent: true only where `stateOf` would give `previous` again. */
export function isUntouched(bean: Bean, editing: Editing, previous: ElementState): boolean {
  if ((editing.input ?? editing.problem ?? editing.attention) !== undefined) return false;
  const { enabled, value, typed, error, failure, attention, children } = previous;
  if (!enabled || children !== none || typeof value === 'object') return false;
  if ((typed ?? error ?? failure ?? attention) !== undefined) return false;
  try {
    return Object.is(bean.get(), value);
  } catch {
    return false;
  }
}

/** Evaluates an element's rules. Returns `previous` itself where nothing differs. */
export function stateOf(
  bean: Bean,
  { input, problem, attention }: Editing,
  previous: ElementState | undefined,
  onPending: (pending: Promise<unknown>) => void,
): ElementState {
  const {
    visible,
    enabled,
    readOnly = false,
    reason,
    failure: ruleFailure,
    isLocked,
    pending,
  } = accessOf(bean);
  if (pending) onPending(pending);
  const isBranch = bean.isContainer || bean.kind === 'table' || bean.role === 'action';
  let failure = ruleFailure;
  let title: string | undefined;
  let hint = isLocked ? undefined : reason;
  let value: unknown;
  let children: readonly Bean[] = none;
  const waits: Waits = [];
  try {
    if (visible && bean.kind !== 'related')
      value = enabled && input && !input.written && !input.unreadable ? input.value : bean.read(waits);
    if (visible && isBranch) children = sameItems(previous?.children, childrenToShow(bean));
    title = titleOf(bean, visible);
    hint ??= tooltipOf(bean, visible);
  } catch (error) {
    failure ??= messageOf(error, bean.tree.language);
    title ??= titleOf(bean);
  }
  for (const answer of waits) onPending(answer);
  const isPending = isUnanswered(bean);
  const isObject = typeof value === 'object' && value !== null;
  const items =
    isObject && bean.member.type.kind === 'list' ? sameItems(previous?.items, itemsOf(value)) : none;
  const stamp = !isObject
    ? undefined
    : value instanceof Date
      ? value.getTime()
      : isDomainObject(value) && !isBranch
        ? labelOf(value)
        : undefined;
  const typed = enabled ? input?.typed : undefined;
  const error = enabled ? (input?.error ?? problem) : undefined;
  const isSame =
    previous !== undefined &&
    (Object.is(previous.value, value) ||
      (isObject && (items !== none || value instanceof Date) && previous.value !== undefined)) &&
    previous.visible === visible &&
    previous.enabled === enabled &&
    previous.readOnly === readOnly &&
    previous.title === title &&
    previous.hint === hint &&
    previous.isPending === isPending &&
    previous.stamp === stamp &&
    previous.typed === typed &&
    previous.error === error &&
    previous.failure === failure &&
    previous.attention === attention &&
    previous.items === items &&
    previous.children === children;
  return isSame
    ? previous
    : {
        visible,
        enabled,
        readOnly,
        title,
        hint,
        value,
        isPending,
        stamp,
        typed,
        error,
        failure,
        attention,
        items,
        children,
      };
}
