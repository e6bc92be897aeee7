import { useCallback, useSyncExternalStore } from 'react';
import type { Bean } from '../../model/elements/bean.ts';
import { Group } from '../../model/facts/decorators.ts';
import { useForm } from '../form-context.ts';

/** The members of one `@Group`, or without a title a single member that has none. */
export interface Grouped {
  title?: string;
  members: Bean[];
}

/** A group stands where its first member does. */
export function grouped(beans: readonly Bean[]): Grouped[] {
  const all: Grouped[] = [];
  for (const bean of beans) {
    const title = bean.decorator(Group)?.[0];
    const group = title && all.find((each) => each.title === title);
    if (group) group.members.push(bean);
    else all.push({ title: title || undefined, members: [bean] });
  }
  return all;
}

/** The elements that are visible just now. */
export function useVisible(beans: readonly Bean[]): Bean[] {
  const form = useForm();
  const watch = useCallback(
    (listener: () => void) => {
      const stops = beans.map((bean) => form.watch(bean, listener));
      return () => stops.forEach((stop) => stop());
    },
    [form, beans],
  );
  const read = (): string =>
    beans.map((bean) => Number(form.stateOf(bean).visible || Boolean(form.stateOf(bean).failure))).join('');
  const flags = useSyncExternalStore(watch, read, read);
  return beans.filter((_, index) => flags[index] === '1');
}
