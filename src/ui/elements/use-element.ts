import { useEffect, useMemo, useState } from 'react';
import { runAction } from '../../app/forms/form-buttons.ts';
import { fetchFilesIn } from '../../app/work/remote-files.ts';
import type { Bean } from '../../model/elements/bean.ts';
import { beanAt } from '../../model/elements/reflect.ts';
import { choicesOf } from '../../model/rules/choices.ts';
import { useScreen } from '../contexts.ts';
import type { ElementHandle } from '../customization.ts';
import { useElementState, useForm } from '../form-context.ts';

/** An app's own component may hand a file to the browser, so it gets the bytes too. True while they are on their way. */
export function useFetchedFiles(bean: Bean): boolean {
  const { work } = useForm();
  const { fail } = useScreen();
  const { value } = useElementState(bean);
  const fetching = useMemo(() => {
    const { owner, member } = bean;
    return owner && value && member.stored ? fetchFilesIn(owner, [member.name], false) : undefined;
  }, [bean, value]);
  const [fetched, setFetched] = useState<unknown>();
  useEffect(() => {
    fetching?.then(() => {
      work.changed.emit();
      setFetched(fetching);
    }, fail);
  }, [fetching, work, fail]);
  return fetching !== fetched && fetching !== undefined;
}

export function useHandle<Value>(bean: Bean): ElementHandle<Value> {
  const screen = useScreen();
  const form = useForm();
  const { title, value, visible, enabled, hint, error, failure } = useElementState(bean);
  return {
    path: bean.path,
    title,
    value: value as Value,
    visible,
    enabled,
    tooltip: hint,
    error: failure ?? error,
    set: (next) => form.input(bean, next),
    choices: async (search) => form.work.scope.run(() => choicesOf(bean, search)),
    run: () => void runAction(screen, form, bean),
  };
}

/**
 * The state of one element of the form around. The component renders again only when that changes.
 *
 * @example
 * const total = useElement<number>('total');
 */
export function useElement<Value = unknown>(path: string): ElementHandle<Value> {
  const bean = beanAt(useForm().root, path);
  useFetchedFiles(bean);
  return useHandle(bean);
}
