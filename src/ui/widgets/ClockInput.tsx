import { type ReactNode, type SyntheticEvent, useLayoutEffect, useRef } from 'react';
import type { Clock } from '../../model/facts/shape.ts';
import { emptyValue } from '../../model/rules/choices.ts';
import { Refusal } from '../../model/text/language.ts';
import { clockText } from '../../model/values/clock-text.ts';
import { clockParts } from '../../model/values/clock.ts';
import { TextInput } from './TextInput.tsx';
import { type InputProps, maySubmit } from './widget.ts';

/** A time of day, or a date and time, without a zone. */
export function ClockInput(props: InputProps): ReactNode {
  const { form, bean, state, control } = props;
  const { type } = bean.member;
  const { clock } = type as { clock: Clock };
  const text = state.typed ?? (state.value as string | undefined) ?? '';
  const ref = useRef<HTMLInputElement>(null);
  // Half a time reads as empty, so React would not know to clear it when the edit is cancelled.
  useLayoutEffect(() => {
    if (state.typed === undefined && ref.current?.validity.badInput) ref.current.value = text;
  }, [state.typed, text]);

  const original = bean.original ?? state.value;
  const [, minute, seconds = '00', places = ''] =
    (typeof original === 'string' && clockParts(original, clock)) || [];
  // The browser's input would show nothing of a text with a zone, or with more than milliseconds.
  if (bean.original && (!minute || /\.\d{4}/.test(original as string))) return <TextInput {...props} />;

  function change({ currentTarget: { value, validity } }: SyntheticEvent<HTMLInputElement>): void {
    if (validity.badInput)
      form.reject(
        bean,
        '',
        new Refusal(clock.hasDay ? 'Enter a complete date and time' : 'Enter a complete time'),
      );
    else form.input(bean, value === '' ? emptyValue(type) : clockText(value, clock), value);
  }
  // Typing into an empty time, or clearing half of one, fires no change.
  function notice(event: SyntheticEvent<HTMLInputElement>): void {
    if (event.currentTarget.validity.badInput || state.typed === '') change(event);
  }
  const hasSeconds = seconds !== '00' || (clock.precision ?? -1) >= 0;
  return (
    <input
      ref={ref}
      type={clock.hasDay ? 'datetime-local' : 'time'}
      className="bp-input bp-clock"
      part="input"
      step={places ? 0.001 : hasSeconds ? 1 : undefined}
      max={clock.hasDay ? '9999-12-31T23:59:59' : undefined}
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
  );
}
