import type { ChangeEvent, ReactNode } from 'react';
import { emptyValue } from '../../model/choices.ts';
import type { InputProps } from './widget.ts';

export function TextInput({ form, bean, state, control }: InputProps): ReactNode {
  const { type, options } = bean.member;
  const props = {
    ...control,
    className: 'bp-input',
    part: 'input',
    dir: 'auto',
    readOnly: !state.enabled,
    value: state.typed ?? (state.value as string | undefined) ?? '',
    onChange: ({ target: { value } }: ChangeEvent<HTMLInputElement | HTMLTextAreaElement>) =>
      form.input(bean, value === '' && (type.optional || type.nullable) ? emptyValue(type) : value, value),
    onBlur: () => form.leave(bean),
  };
  // A one-line input would drop the line breaks that a stored text has.
  const hasLines = options.multiline || (typeof bean.original === 'string' && bean.original.includes('\n'));
  return hasLines ? <textarea rows={3} {...props} /> : <input type="text" autoComplete="off" {...props} />;
}
