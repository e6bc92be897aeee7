import { type ReactNode, useRef } from 'react';
import { Refusal } from '../../model/text/language.ts';
import { isDay } from '../../model/values/day.ts';
import { instantAt, localText } from '../../model/values/wall-clock.ts';
import { useScreen } from '../contexts.ts';
import { RepeatedTime } from './RepeatedTime.tsx';
import type { InputProps } from './widget.ts';

/**
 * The bound of a filter on a date and time, as ISO text. It takes two inputs,
 * since `datetime-local` gives nothing without a time.
 */
export function DayOrMomentInput({ form, bean, state, control }: InputProps): ReactNode {
  const { say } = useScreen();
  const value = (state.value as string | undefined) ?? '';
  const [hasZone] = bean.member.marks.DayOrMoment!;
  const instant = hasZone && value && !isDay(value) ? new Date(value) : undefined;
  const [firstDay, firstTime] = useRef((instant ? localText(instant) : value).split('T')).current;
  const [day, time] = [useRef<HTMLInputElement>(null), useRef<HTMLInputElement>(null)];
  function read(): string | undefined {
    const [dayBox, timeBox] = [day.current!, time.current!];
    if (dayBox.validity.badInput || (timeBox.value && !dayBox.value))
      throw new Refusal('Enter a complete date');
    if (timeBox.validity.badInput) throw new Refusal('Enter a complete date and time');
    if (!timeBox.value) return dayBox.value || undefined;
    const text = `${dayBox.value}T${timeBox.value}`;
    return hasZone ? instantAt(text, instant).toISOString() : text;
  }
  function change(): void {
    try {
      form.input(bean, read());
    } catch (error) {
      form.reject(bean, '', error);
    }
  }
  // Typing half a date or time fires no change.
  return (
    <>
      <div
        className="bp-day-and-time"
        onChange={change}
        onBlur={change}
        onKeyDown={({ key }) => key === 'Enter' && change()}
      >
        <input
          ref={day}
          type="date"
          className="bp-input"
          part="input"
          max="9999-12-31"
          defaultValue={firstDay}
          {...control}
        />
        <input
          ref={time}
          type="time"
          className="bp-input"
          part="input"
          aria-label={say('{name}: time, if any', { name: state.title })}
          defaultValue={firstTime}
        />
      </div>
      {instant && (
        <RepeatedTime instant={instant} enabled onChange={(other) => form.input(bean, other.toISOString())} />
      )}
    </>
  );
}
