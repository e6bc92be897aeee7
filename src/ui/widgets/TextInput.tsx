import { type ChangeEvent, type ComponentProps, type ReactNode, useState } from 'react';
import { withOwnLineEnds } from '../../app/records/line-ends.ts';
import { valueText } from '../../model/elements/labels.ts';
import { emptyValue } from '../../model/rules/choices.ts';
import { parseValue } from '../../model/values/parse-value.ts';
import { useScreen } from '../contexts.ts';
import { Button } from '../controls/Button.tsx';
import type { InputProps } from './widget.ts';

function PasswordInput(props: ComponentProps<'input'>): ReactNode {
  const { say } = useScreen();
  const [isShown, setShown] = useState(false);
  return (
    <div className="bp-box bp-password" part="input">
      <input {...props} type={isShown ? 'text' : 'password'} autoComplete="new-password" spellCheck={false} />
      <Button tone="quiet" onClick={() => setShown(!isShown)}>
        {say(isShown ? 'Hide' : 'Show')}
      </Button>
    </div>
  );
}

export function enterText({ form, bean, state }: InputProps, typed: string): void {
  const { type } = bean.member;
  const [before, stored] = [state.value, bean.original].map((each) => (typeof each === 'string' ? each : ''));
  const text = withOwnLineEnds(typed, before!, stored!);
  const isCleared = typed === '' && (type.optional || type.nullable || type.kind === 'custom');
  try {
    form.input(bean, isCleared ? emptyValue(type) : parseValue(text, type, bean.tree.language.locale), typed);
  } catch (error) {
    form.reject(bean, typed, error);
  }
}

/** For text, and for the value types of users, which are edited as text. */
export function TextInput(input: InputProps): ReactNode {
  const { form, bean, state, control } = input;
  const { type, options } = bean.member;
  const { language } = bean.tree;
  const props = {
    ...control,
    readOnly: !state.enabled,
    value: state.typed ?? valueText(state.value, type, language),
    onChange: ({ target }: ChangeEvent<HTMLInputElement | HTMLTextAreaElement>) =>
      enterText(input, target.value),
    onBlur: () => form.leave(bean),
  };
  if (options.widget === 'password') return <PasswordInput {...props} />;
  const look = { className: 'bp-input', part: 'input', dir: 'auto' };
  if (options.widget === 'markdown')
    return <textarea rows={6} {...look} className="bp-input bp-code" {...props} />;
  // A one-line input would drop the line breaks that a stored text has.
  if (options.multiline || (typeof bean.original === 'string' && /[\n\r]/.test(bean.original)))
    return <textarea rows={3} {...look} {...props} />;
  // An empty `form` keeps the browser's own validation of these types from blocking a host's form.
  const mode = options.widget === 'email' || options.widget === 'url' ? options.widget : undefined;
  return <input type={mode ?? 'text'} form="" autoComplete="off" {...look} {...props} />;
}
