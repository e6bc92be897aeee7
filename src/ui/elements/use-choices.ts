import { useCallback, useMemo, useSyncExternalStore } from 'react';
import type { Bean } from '../../model/elements/bean.ts';
import { choicesOf } from '../../model/rules/choices.ts';
import { useForm } from '../form-context.ts';
import { useLoaded } from '../use-loaded.ts';

/** The choices of an element, asked for again after each change to the form. */
export function useChoices(
  bean: Bean,
  isWanted: boolean,
): { choices: readonly unknown[] | undefined; error: unknown } {
  const form = useForm();
  const subscribe = useCallback(
    (listener: () => void) => (isWanted ? form.work.changed.subscribe(listener) : () => undefined),
    [form, isWanted],
  );
  const read = (): number => (isWanted ? form.revision : 0);
  const revision = useSyncExternalStore(subscribe, read, read);
  const load = useMemo(
    () => (isWanted && revision >= 0 ? async () => form.work.scope.run(() => choicesOf(bean)) : undefined),
    [form, bean, isWanted, revision],
  );
  const { value, error } = useLoaded(load);
  return { choices: value, error };
}
