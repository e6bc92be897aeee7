import type { Bean } from '../elements/bean.ts';
import { blankValue } from '../facts/instantiate.ts';
import { Refusal, say } from '../text/language.ts';
import { sameValue } from '../values/same-value.ts';
import { type Access, accessOf, decidedAccess } from './access.ts';
import { andThen, type Eventually } from './eventually.ts';
import { argumentsFor, type Problem, problemsOf, validateValue } from './validation.ts';

/** A rule has refused a read, write or call that came from code rather than from a form. */
export class RuleError extends Refusal {
  readonly path: string;
  readonly reason: string;

  /** The record and field in the user's words, where the path alone would not tell which are meant. */
  readonly about: string | undefined;

  constructor(path: string, reason: string, about?: string) {
    super((about ?? path) ? '{path}: {reason}' : '{reason}', { path: about ?? path, reason });
    this.about = about;
    this.path = path;
    this.reason = reason;
  }
}

/** The user could not see the member. */
export class HiddenError extends RuleError {
  override name = 'HiddenError';
}

/** The user could see the member, but not change or run it. */
export class DisabledError extends RuleError {
  override name = 'DisabledError';
}

/** The user would be shown an error beside the value. */
export class InvalidError extends RuleError {
  override name = 'InvalidError';
}

export function requireVisible(bean: Bean): void {
  const { visible, reason, failure } = accessOf(bean);
  if (!visible)
    throw new HiddenError(bean.path, failure ?? reason ?? say(bean.tree.language, 'This is hidden'));
}

function refuseUnlessEnabled(bean: Bean, { visible, enabled, reason, failure, pending }: Access): void {
  if (enabled && !pending) return;
  if (!visible) requireVisible(bean);
  const stock = bean.role === 'action' ? 'This is not available' : 'This cannot be changed';
  throw new DisabledError(bean.path, failure ?? reason ?? say(bean.tree.language, stock));
}

/** Throws at once. An async rule that has yet to answer counts as a refusal. */
export const requireEnabled = (bean: Bean): void => refuseUnlessEnabled(bean, accessOf(bean));

/** Waits for async rules first. */
export const awaitEnabled = (bean: Bean): Eventually<void> =>
  andThen(decidedAccess(bean), (access) => refuseUnlessEnabled(bean, access));

function refuseFirst([problem]: readonly Problem[]): void {
  if (problem) throw new InvalidError(problem.bean.path, problem.message);
}

/** Throws the first problem of an object, or of an action's arguments. */
export const requireValid = (top: Bean): Eventually<void> => andThen(problemsOf(top), refuseFirst);

/** Writes a value if the rules let a user do so. */
export function writeChecked(bean: Bean, value: unknown): Eventually<void> {
  const verdict = andThen(awaitEnabled(bean), () => validateValue(bean, value));
  return andThen(verdict, (message) => {
    if (message !== undefined) throw new InvalidError(bean.path, message);
    bean.set(value);
  });
}

/**
 * The arguments with which a user could run an action. One that is left out takes its default,
 * and so does one that the user could not have entered.
 */
export function checkedArguments(action: Bean, given: readonly unknown[]): Eventually<unknown[]> {
  return andThen(awaitEnabled(action), () => settledArguments(action, given));
}

function settledArguments(action: Bean, given: readonly unknown[]): Eventually<unknown[]> {
  const parameters = action.branch;
  const values: Record<string, unknown> = Object.fromEntries(
    parameters.map(({ name }, index) => [name, given[index]]),
  );
  action.object = values;
  action.tree.revision++;

  const settle = (parameter: Bean, index: number, { enabled }: Access): Eventually<void> => {
    const { name, member } = parameter;
    if (index in given && enabled) return undefined;
    return andThen(parameter.ask('default'), (preset) => {
      values[name] = preset ?? member.initial ?? blankValue(member.type);
      action.tree.revision++;
      const isOther = given[index] !== undefined && !sameValue(given[index], values[name]);
      return isOther ? awaitEnabled(parameter) : undefined;
    });
  };
  const settled = parameters.reduce<Eventually<void>>(
    (before, parameter, index) =>
      andThen(before, () => andThen(decidedAccess(parameter), (access) => settle(parameter, index, access))),
    undefined,
  );
  return andThen(
    andThen(settled, () => requireValid(action)),
    () => argumentsFor(action),
  );
}
