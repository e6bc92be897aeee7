import { type ReactNode, type SyntheticEvent, useLayoutEffect, useRef } from 'react';
import { emptyValue } from '../../model/rules/choices.ts';
import { Refusal } from '../../model/text/language.ts';
import { instantAt, localText } from '../../model/values/wall-clock.ts';
import { RepeatedTime } from './RepeatedTime.tsx';
import { type InputProps, maySubmit } from './widget.ts';

/** A calendar day stays text from end to end, so no time zone can touch it. An instant is typed in the user's zone. */
export function DateInput({ form, bean, state, control }: InputProps): ReactNode {
  const { type } = bean.member;
  const isDay = type.kind === 'day';
  const text =
    state.typed ??
    (state.value instanceof Date ? localText(state.value) : ((state.value as string | undefined) ?? ''));
  const ref = useRef<HTMLInputElement>(null);
  // Half a date reads as empty, so React would not know to clear it when the edit is cancelled.
  useLayoutEffect(() => {
    if (state.typed === undefined && ref.current?.validity.badInput) ref.current.value = text;
  }, [state.typed, text]);

  const change = ({ currentTarget: { value, validity } }: SyntheticEvent<HTMLInputElement>): void => {
    try {
      if (validity.badInput)
        throw new Refusal(isDay ? 'Enter a complete date' : 'Enter a complete date and time');
      form.input(bean, value === '' ? emptyValue(type) : isDay ? value : instantAt(value, bean.get()), value);
    } catch (error) {
      form.reject(bean, value, error);
    }
  };
  // Typing into an empty date, or clearing half of one, fires no change.
  const notice = (event: SyntheticEvent<HTMLInputElement>): void => {
    if (event.currentTarget.validity.badInput || state.typed === '') change(event);
  };
  return (
    <>
      <input
        ref={ref}
        type={isDay ? 'date' : 'datetime-local'}
        className="bp-input"
        part="input"
        max={isDay ? '9999-12-31' : '9999-12-31T23:59'}
        {...control}
        readOnly={!state.enabled}
        value={text}
        onChange={change}
        onKeyDown={(event) => maySubmit(event) && notice(event)}
        onBlur={(event) => {
          notice(event);
          form.leave(bean);
        }}
      />
      {state.value instanceof Date && localText(state.value) === text && (
        <RepeatedTime
          instant={state.value}
          enabled={state.enabled}
          onChange={(instant) => form.input(bean, instant)}
        />
      )}
    </>
  );
}
