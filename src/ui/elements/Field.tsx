import type { ReactNode } from 'react';
import { beanAt } from '../../model/elements/reflect.ts';
import { useForm } from '../form-context.ts';
import { AnyElement } from './Fields.tsx';

/**
 * One element of the form around, drawn as usual: an input, a part, a table or a button.
 *
 * @example
 * <Field path="address.city" />
 */
export function Field({ path }: { path: string }): ReactNode {
  return <AnyElement bean={beanAt(useForm().root, path)} />;
}
