import type { ReactNode } from 'react';
import { emptyValue } from '../../model/rules/choices.ts';
import { freeJsonText, jsonSchemaOf } from '../../model/values/free-json.ts';
import { isAbsent } from '../../model/values/live-values.ts';
import { fitJson, parseExactly } from '../../model/values/read-json.ts';
import type { InputProps } from './widget.ts';

/** Text that is not JSON, or not of the declared type, stays in the box with its error and never reaches the object. */
export function JsonInput({ form, bean, state, control }: InputProps): ReactNode {
  const { type } = bean.member;
  function change(typed: string): void {
    try {
      const json = typed.trim() === '' ? null : parseExactly(typed);
      form.input(bean, json === null ? emptyValue(type) : fitJson(json, jsonSchemaOf(type)!), typed);
    } catch (error) {
      form.reject(bean, typed, error);
    }
  }
  return (
    <textarea
      rows={3}
      className="bp-input bp-code"
      part="input"
      dir="ltr"
      spellCheck={false}
      autoCapitalize="off"
      {...control}
      readOnly={!state.enabled}
      value={state.typed ?? (isAbsent(state.value) ? '' : freeJsonText(state.value, 2))}
      onChange={(event) => change(event.target.value)}
      onBlur={() => form.leave(bean)}
    />
  );
}
