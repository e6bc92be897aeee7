import type { ReactNode } from 'react';
import { instantsAt, localText } from '../../model/values/wall-clock.ts';
import { useScreen } from '../contexts.ts';

/** Where the clocks show an instant's time twice: says which of the two it is, and offers the other. */
export function RepeatedTime({
  instant,
  enabled,
  onChange,
}: {
  instant: Date;
  enabled: boolean;
  onChange: (instant: Date) => void;
}): ReactNode {
  const { say } = useScreen();
  const instants = instantsAt(localText(instant));
  if (instants.length < 2) return null;
  return (
    <select
      className="bp-input bp-repeated-time"
      part="input"
      aria-label={say('This time occurs twice')}
      disabled={!enabled}
      value={instant < instants[1]! ? 0 : 1}
      onChange={({ target }) => onChange(instants[target.selectedIndex]!)}
    >
      <option value={0}>{say('Before the clocks go back')}</option>
      <option value={1}>{say('After the clocks go back')}</option>
    </select>
  );
}
