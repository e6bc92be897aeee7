import { Draft } from '../../app/forms/draft.ts';
import { classTitle } from '../../model/elements/labels.ts';
import { useScreen } from '../contexts.ts';
import { useElementState, useForm, useFormStatus } from '../form-context.ts';

/** The label of the form's object, which follows the user's typing. */
export function useFormTitle(): string {
  const { say, runtime } = useScreen();
  const form = useForm();
  const { title } = useElementState(form.root);
  const isNew = useFormStatus(() => form instanceof Draft && form.isNew);
  return isNew ? say('New {entity}', { entity: classTitle(form.root.shape!, runtime.language) }) : title;
}
