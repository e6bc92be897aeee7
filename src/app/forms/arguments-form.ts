import type { Bean } from '../../model/elements/bean.ts';
import { blankValue } from '../../model/facts/instantiate.ts';
import { isPromise } from '../../model/rules/eventually.ts';
import { messageOf } from '../../model/text/language.ts';
import { sameValue } from '../../model/values/same-value.ts';
import type { Workspace } from '../work/workspace.ts';
import { Form } from './form.ts';

/** The arguments of one call of an action. Defaults follow the other arguments until the user sets their own. */
export class ArgumentsForm extends Form {
  /** For each async default, the arguments that it was last asked with. */
  readonly #askedWith = new Map<Bean, unknown[]>();

  constructor(action: Bean, work: Workspace) {
    super(action, work);
    action.object = Object.fromEntries(
      action.branch.map(({ name, member }) => [
        name,
        member.initial ?? work.scope.run(() => blankValue(member.type)),
      ]),
    );
    this.refresh();
  }

  override refresh(): void {
    for (const parameter of this.root.branch) {
      if (parameter.rules.default && !this.inputs.has(parameter)) this.#applyDefault(parameter);
    }
    super.refresh();
  }

  #applyDefault(parameter: Bean): void {
    const others = this.root.branch.filter((other) => other !== parameter).map((other) => other.get());
    if (this.#askedWith.get(parameter)?.every((value, index) => value === others[index])) return;
    this.#askedWith.set(parameter, others);
    const fail = (error: unknown): void =>
      this.status.setState({ problem: messageOf(error, parameter.tree.language) });
    const apply = (value: unknown): void => {
      const isCurrent = this.#askedWith.get(parameter) === others && !this.inputs.has(parameter);
      if (isCurrent && value !== undefined && !sameValue(value, parameter.get())) parameter.set(value);
    };
    try {
      const answer = this.work.scope.run(() => parameter.ask('default'));
      if (isPromise(answer)) answer.then(apply).then(() => this.refresh(), fail);
      else apply(answer);
    } catch (error) {
      fail(error);
    }
  }
}
