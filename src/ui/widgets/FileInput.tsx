import type { ReactNode } from 'react';
import { listFor } from '../../app/list-edits.ts';
import type { InputProps } from './widget.ts';

export function FileInput({ form, bean, state, control }: InputProps): ReactNode {
  const multiple = bean.member.type.kind === 'list';
  return (
    <input
      type="file"
      {...control}
      multiple={multiple}
      disabled={!state.enabled}
      onChange={({ target: { files } }) =>
        form.input(bean, multiple ? listFor(bean, [...(files ?? [])]) : files?.[0])
      }
    />
  );
}
