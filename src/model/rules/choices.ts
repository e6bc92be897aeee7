import { findBean, rootOf } from '../elements/bean-tree.ts';
import type { Bean } from '../elements/bean.ts';
import { valueText } from '../elements/labels.ts';
import { instantiate } from '../facts/instantiate.ts';
import { itemType, type ValueType } from '../facts/shape.ts';
import { isAbsent, isDomainObject, itemsOf } from '../values/live-values.ts';
import { sameValue } from '../values/same-value.ts';
import { keepers } from '../values/stored-state.ts';
import { allOf, andThen, type Eventually } from './eventually.ts';

/** What a property holds once it is cleared. */
export const emptyValue = (type: ValueType): null | undefined =>
  type.nullable && !type.optional ? null : undefined;

/** The values that a single or multi-value property holds. */
export function heldValues(type: ValueType, value: unknown): readonly unknown[] {
  if (type.kind === 'list') return itemsOf(value);
  return isAbsent(value) || value === '' ? [] : [value];
}

const includes = (values: readonly unknown[], value: unknown): boolean =>
  values.includes(value) || values.some((other) => sameValue(other, value));

/** The values on offer, or undefined where any value of the type will do. */
function offered(bean: Bean, search: string | undefined): Eventually<readonly unknown[] | undefined> {
  const type = itemType(bean.member.type);
  return andThen(bean.ask('choice', search), (answer) => {
    if (!isAbsent(answer)) return [...(answer as Iterable<unknown>)].filter((value) => !isAbsent(value));
    return type.kind === 'enum' ? type.options.map((option) => option.value) : undefined;
  });
}

export function choicesOf(bean: Bean, search?: string): Eventually<readonly unknown[]> {
  const { type } = bean.member;
  return andThen(offered(bean, search), (values = []) => {
    const stored =
      search || !bean.rules.choice
        ? []
        : heldValues(type, bean.original).filter((value) => !includes(values, value));
    const empty = type.kind !== 'list' && (type.optional || type.nullable) ? [emptyValue(type)] : [];
    return [...empty, ...values, ...stored];
  });
}

/** Whether a choice method narrows its answer by the search text itself. */
export const searchesItself = ({ rules, role }: Bean): boolean =>
  (rules.choice?.method.parameters?.length ?? 0) > (role === 'parameter' ? 1 : 0);

/** Those of some values that a choice method does not offer. */
function notOffered(bean: Bean, items: readonly unknown[]): Eventually<readonly unknown[]> {
  const { type, format } = bean.member;
  return andThen(offered(bean, undefined), (values) => {
    const missing = values ? items.filter((item) => !includes(values, item)) : [];
    if (missing.length === 0 || !searchesItself(bean)) return missing;
    // A searching method may list only its first matches, so it is asked for each value by its label.
    const found = missing.map((item) =>
      andThen(offered(bean, valueText(item, itemType(type), bean.tree.language, format)), (matches = []) =>
        includes(matches, item),
      ),
    );
    return andThen(allOf(found), (each) => missing.filter((_, index) => !each[index]));
  });
}

/** The same element in its record as that is stored or, for a new one, as it starts. */
function beforeEdits(bean: Bean): Bean | undefined {
  const { parent, object } = bean;
  if (!parent) {
    const keeper = object && keepers.get(object);
    return (
      keeper && rootOf(bean.shape!, keeper.asStored(object) ?? instantiate(bean.shape!), bean.tree.language)
    );
  }
  const above = beforeEdits(parent);
  if (!above || !object) return above && findBean(above, bean.name);
  const row = itemsOf(above.get())[itemsOf(parent.original).indexOf(object)];
  return isDomainObject(row) ? above.row(row) : undefined;
}

/** Whether every value is on offer. One that was held although it was not on offer may stay. */
export function isAmongChoices(bean: Bean, value: unknown): Eventually<boolean> {
  const { choice } = bean.rules;
  const items = heldValues(bean.member.type, value);
  if (!choice || items.length === 0) return true;
  const held = heldValues(bean.member.type, bean.original);
  const isHeld = (item: unknown): boolean => includes(held, item);
  // A server's stand-in knows only the present choices. The server itself decides at the save.
  const isStandIn = Object.hasOwn(choice.holder.held ?? {}, choice.method.name);
  const before = isStandIn || held.length === 0 ? undefined : beforeEdits(bean);
  if (!before && items.every(isHeld)) return true;
  return andThen(notOffered(bean, items), (missing) => {
    if (!missing.every(isHeld)) return false;
    if (missing.length === 0 || !before) return true;
    return andThen(notOffered(before, missing), (unlisted) => unlisted.length === missing.length);
  });
}
