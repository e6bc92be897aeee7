import { createContext, use, useCallback, useSyncExternalStore } from 'react';
import { useStore } from 'zustand';
import type { ElementState } from '../app/forms/element-state.ts';
import type { Form } from '../app/forms/form.ts';
import type { FormStatus, ObjectDisplay } from '../app/forms/object-display.ts';
import type { Bean } from '../model/elements/bean.ts';

export const FormContext = createContext<ObjectDisplay | undefined>(undefined);

export function useDisplay(): ObjectDisplay {
  const form = use(FormContext);
  if (!form) throw new Error('<Field> and useElement() work only inside an <ObjectView> or a layout.');
  return form;
}

/** For inputs, which only a `FormScope` holds. */
export const useForm = useDisplay as () => Form;

export const useFormStatus = <T>(select: (status: FormStatus) => T): T =>
  useStore(useDisplay().status, select);

/** The state of one element. The component renders again only when that differs. */
export function useElementState(bean: Bean): ElementState {
  const form = useDisplay();
  const watch = useCallback((listener: () => void) => form.watch(bean, listener), [form, bean]);
  const read = (): ElementState => form.stateOf(bean);
  return useSyncExternalStore(watch, read, read);
}
