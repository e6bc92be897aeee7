import type { ReactNode } from 'react';
import type { InputProps } from './widget.ts';

export function Checkbox({ form, bean, state, control }: InputProps): ReactNode {
  return (
    <input
      type="checkbox"
      {...control}
      checked={state.value === true}
      onChange={(event) => form.input(bean, event.target.checked)}
    />
  );
}
