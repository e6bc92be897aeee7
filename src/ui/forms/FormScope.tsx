import {
  type KeyboardEvent,
  type ReactNode,
  useEffect,
  useEffectEvent,
  useInsertionEffect,
  useLayoutEffect,
} from 'react';
import type { Form } from '../../app/forms/form.ts';
import { useScreen } from '../contexts.ts';
import { FormContext } from '../form-context.ts';
import { addFormStyles } from './form-styles.ts';

/** Makes a form the one that the fields below belong to. */
export function FormScope({ form, children }: { form: Form; children: ReactNode }): ReactNode {
  const screen = useScreen();
  useInsertionEffect(addFormStyles, []);
  useLayoutEffect(() => {
    screen.forms.add(form);
    return () => void screen.forms.delete(form);
  }, [screen, form]);
  useEffect(() => form.connect(), [form]);
  return <FormContext value={form}>{children}</FormContext>;
}

/** Safari ends a composition before the key event, which then has only its old key code to show for it. */
// oxlint-disable-next-line typescript/no-deprecated
export const isComposing = ({ nativeEvent }: KeyboardEvent): boolean =>
  nativeEvent.isComposing || nativeEvent.keyCode === 229;

/** Enter in a one-line input submits. There is no `<form>`, since the UI may stand inside a host's. */
export function submitOnEnter(event: KeyboardEvent, submit: (() => void) | undefined): void {
  const isInput = event.target instanceof HTMLInputElement && event.target.type !== 'file';
  if (event.key !== 'Enter' || !isInput || event.defaultPrevented || isComposing(event)) return;
  event.preventDefault();
  submit?.();
}

/** Makes Ctrl+S save this form, unless one is opened over it. */
export function useSaveShortcut(save: () => void): void {
  const { savers } = useScreen();
  const latest = useEffectEvent(save);
  useLayoutEffect(() => {
    const saver = (): void => latest();
    savers.push(saver);
    return () => void savers.splice(savers.indexOf(saver), 1);
  }, [savers]);
}
