import { rootOf } from '../../model/elements/bean-tree.ts';
import type { Member, Shape, ValueType } from '../../model/facts/shape.ts';
import { unknownType } from '../../model/facts/shape.ts';
import type { Screen } from '../screen/screen.ts';
import type { Workspace } from '../work/workspace.ts';
import { ArgumentsForm } from './arguments-form.ts';

declare module '../screen/screen-state.ts' {
  interface DialogKinds {
    arguments: { form: ArgumentsForm; submit: () => void; confirm?: string };
  }
}

export interface Ask {
  title: string;
  confirm: string;
  fields: Member[];
  /** Holds the utility methods that the fields name. */
  rules?: object;
  work?: Workspace;
}

export function fieldFor(name: string, type: ValueType, more: Partial<Member> = {}): Member {
  return {
    name,
    type,
    marks: {},
    rules: {},
    parameters: [],
    options: {},
    unset: true,
    ...more,
    role: 'parameter',
    writable: true,
  };
}

/** Shows a dialog for the arguments of an action. `then` gets them once they are valid. */
export function askArguments(screen: Screen, form: ArgumentsForm, then: () => void, confirm?: string): void {
  const submit = async (): Promise<void> => {
    if (!(await form.validate()) || !screen.state.getState().dialogs.some((dialog) => dialog.id === id))
      return;
    screen.close(id);
    then();
  };
  const id = screen.open({ type: 'arguments', form, confirm, submit: () => void submit() });
}

/** Asks the user for some values, with the same inputs and checks as an action's parameters get. */
export function ask(
  screen: Screen,
  { title, confirm, fields, rules = {}, work = screen.newWorkspace() }: Ask,
  then: (values: Record<string, unknown>) => void,
): void {
  const action: Member = {
    ...fieldFor('ask', unknownType),
    role: 'action',
    marks: { Title: [title] },
    parameters: fields,
  };
  const shape: Shape = {
    name: 'Object',
    marks: {},
    members: [action],
    fields: [],
    computed: [],
    inverses: [],
    rollups: [],
    rules: {},
    guards: {},
    hooks: {},
    redirects: [],
    strays: [],
    declarations: [],
    typed: true,
  };
  const form = new ArgumentsForm(rootOf(shape, rules, screen.runtime.language).branch[0]!, work);
  askArguments(screen, form, () => then(form.root.object as Record<string, unknown>), confirm);
}
