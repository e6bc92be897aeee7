import { rootOf } from '../elements/bean-tree.ts';
import type { Bean } from '../elements/bean.ts';
import { readMember } from '../elements/labels.ts';
import { shapeOfObject } from '../facts/class-shape.ts';
import { tryConstruct } from '../facts/construct.ts';
import { shapeIn } from '../facts/shape.ts';
import { messageOf } from '../text/language.ts';
import { isAbsent, isDomainObject, itemsOf } from '../values/live-values.ts';
import { entityOf, isGeneratedKey, isKeyOf } from '../values/record-key.ts';
import { sameValue } from '../values/same-value.ts';
import { type Access, decidedAccess } from './access.ts';
import { heldValues } from './choices.ts';
import { allOf, andThen, type Eventually, orElse } from './eventually.ts';
import { isWithheld } from './roles.ts';
import { invariantMessage, validateWhole } from './validation.ts';
/** What must hold of a record whoever changes it: each field's type, presence and schema, and each `validate()`. */

export interface BrokenInvariant {
  bean: Bean;
  message: string;
  /** From a `validate()`, rather than about the element's own value. */
  whole?: boolean;
  /** The reader of the tree may not know of this element. */
  isSecret: boolean;
}

export interface Scrutiny {
  isNew: boolean;
  /** Leaves out what a user could enter, where the form's own validation has just passed. */
  isValidAsEntered?: boolean;
}

/** Where in a record the walk is. */
interface Place {
  /** Within a `@Hidden` or `@Roles` member. */
  isSecret: boolean;
  /** Its object may never have been stored. */
  mayBeNew: boolean;
}

function isHeldToInvariants({ member, holder }: Bean): boolean {
  if (member.role !== 'property' || member.marks.Transient || !(member.stored || member.writable))
    return false;
  return !(isKeyOf(holder!.shape, member) && isGeneratedKey(holder!.shape!, member.name));
}

function isAsItStarts(bean: Bean, value: unknown): boolean {
  if (isAbsent(value) || value === '') return true;
  const shape = bean.holder!.shape!;
  const fresh = !shape.needsArguments && tryConstruct(shape);
  if (!fresh) return false;
  const initial = readMember(fresh, bean.member);
  return bean.member.type.kind === 'list'
    ? itemsOf(value).length === itemsOf(initial).length
    : sameValue(value, initial);
}

/** The elements of the parts that a member holds. A `@Hidden` member has none of its own. */
function partsOf(bean: Bean, value: unknown): Bean[] {
  if (bean.isContainer) return isDomainObject(value) ? [bean] : [];
  if (bean.kind !== 'table' && (bean.kind !== 'hidden' || !shapeIn(bean.member.type))) return [];
  const parts = heldValues(bean.member.type, value)
    .filter(isDomainObject)
    .filter((part) => !entityOf(part));
  return parts.map((part) =>
    bean.kind === 'table' ? bean.row(part) : rootOf(shapeOfObject(part), part, bean.tree.language),
  );
}

export function brokenInvariants(
  root: Bean,
  { isNew, isValidAsEntered }: Scrutiny,
): Eventually<BrokenInvariant[]> {
  const { language } = root.tree;
  const broken: BrokenInvariant[] = [];
  const seen = new Set<object>();

  function inObject(holder: Bean, place: Place): Eventually<unknown> {
    if (seen.has(holder.held!)) return undefined;
    seen.add(holder.held!);
    const fields = holder.branch.filter(isHeldToInvariants).map((field) => inField(field, place));
    if (!holder.shape!.rules.validate || (isValidAsEntered && holder === root)) return allOf(fields);
    return andThen(allOf(fields), () =>
      andThen(validateWhole(holder), (message) => {
        if (message) broken.push({ bean: holder, message, whole: true, isSecret: place.isSecret });
      }),
    );
  }

  function inField(bean: Bean, { isSecret: isInSecret, mayBeNew }: Place): Eventually<unknown> {
    const isSecret = isInSecret || isWithheld(bean.member, language);
    const check = ({ visible, enabled }: Access): Eventually<unknown> => {
      const value = bean.get();
      // Nobody could have filled in a hidden field, so it may stay as it starts.
      const mayStay = (): boolean => (isSecret ? mayBeNew : !visible) && isAsItStarts(bean, value);
      const own = andThen(
        isValidAsEntered && enabled ? undefined : invariantMessage(bean, value),
        (message) => {
          if (message && !mayStay()) broken.push({ bean, message, isSecret });
        },
      );
      // A part that a rule hides does not apply to its record.
      if (!visible && !isSecret) return own;
      const within = { isSecret, mayBeNew: mayBeNew || bean.member.type.kind === 'list' };
      return allOf([own, ...partsOf(bean, value).map((part) => inObject(part, within))]);
    };
    // Rules may be slow, and matter only where there is a fault or a part.
    const isSound = (): Eventually<boolean> =>
      !isValidAsEntered &&
      !shapeIn(bean.member.type) &&
      andThen(invariantMessage(bean, bean.get()), (message) => !message);
    return orElse(
      () => andThen(isSound(), (isDone) => (isDone ? undefined : andThen(decidedAccess(bean), check))),
      (error) => broken.push({ bean, message: messageOf(error, language), whole: true, isSecret }),
    );
  }

  return andThen(inObject(root, { isSecret: false, mayBeNew: isNew }), () => broken);
}
