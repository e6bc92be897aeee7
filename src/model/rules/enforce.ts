import type { Bean } from '../elements/bean.ts';
import { blankValue } from '../facts/instantiate.ts';
import { Refusal, say } from '../text/language.ts';
import { sameValue } from '../values/record-key.ts';
import { accessOf } from './access.ts';
import { andThen, type Eventually } from './eventually.ts';
import { argumentsFor, type Problem, problemsOf, validateValue } from './validation.ts';

/** A rule has refused a read, write or call that came from code rather than from a form. */
export class RuleError extends Refusal {
  readonly path: string;
  readonly reason: string;

  constructor(path: string, reason: string) {
    super(path ? '{path}: {reason}' : '{reason}', { path, reason });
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

export function requireEnabled(bean: Bean): void {
  const { enabled, reason, failure } = accessOf(bean);
  if (enabled) return;
  requireVisible(bean);
  const stock = bean.role === 'action' ? 'This is not available' : 'This cannot be changed';
  throw new DisabledError(bean.path, failure ?? reason ?? say(bean.tree.language, stock));
}

function refuseFirst([problem]: readonly Problem[]): void {
  if (problem) throw new InvalidError(problem.bean.path, problem.message);
}

/** Throws the first problem of an object, or of an action's arguments. */
export const requireValid = (top: Bean): Eventually<void> => andThen(problemsOf(top), refuseFirst);

/** Writes a value if the rules let a user do so. */
export function writeChecked(bean: Bean, value: unknown): Eventually<void> {
  requireEnabled(bean);
  return andThen(validateValue(bean, value), (message) => {
    if (message !== undefined) throw new InvalidError(bean.path, message);
    bean.set(value);
  });
}

/**
 * The arguments with which a user could run an action. One that is left out takes its default,
 * and so does one that the user could not have entered.
 */
export function checkedArguments(action: Bean, given: readonly unknown[]): Eventually<unknown[]> {
  requireEnabled(action);
  const parameters = action.branch;
  const values: Record<string, unknown> = Object.fromEntries(
    parameters.map(({ name }, index) => [name, given[index]]),
  );
  action.object = values;

  const settle = (parameter: Bean, index: number): Eventually<void> => {
    const { name, member } = parameter;
    if (index in given && accessOf(parameter).enabled) return undefined;
    return andThen(parameter.ask('default'), (preset) => {
      values[name] = preset ?? member.initial ?? blankValue(member.type);
      if (given[index] !== undefined && !sameValue(given[index], values[name])) requireEnabled(parameter);
    });
  };
  const settled = parameters.reduce<Eventually<void>>(
    (before, parameter, index) => andThen(before, () => settle(parameter, index)),
    undefined,
  );
  return andThen(
    andThen(settled, () => requireValid(action)),
    () => argumentsFor(action),
  );
}
