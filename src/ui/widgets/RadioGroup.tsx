import { type ReactNode, useId } from 'react';
import { optionOf } from '../../app/forms/combo-options.ts';
import { isAbsent } from '../../model/values/live-values.ts';
import { sameValue } from '../../model/values/same-value.ts';
import { useScreen } from '../contexts.ts';
import { useChoices } from '../elements/use-choices.ts';
import type { InputProps } from './widget.ts';

export function RadioGroup({ form, bean, state, control }: InputProps): ReactNode {
  const screen = useScreen();
  const name = useId();
  const { choices = [], error } = useChoices(bean, true);
  return (
    <div role="radiogroup" className="bp-radios" {...control} aria-label={state.title}>
      {choices.map((value, index) => (
        <label key={index}>
          <input
            type="radio"
            name={name}
            form=""
            aria-disabled={control['aria-disabled']}
            checked={sameValue(value, state.value) || (isAbsent(value) && isAbsent(state.value))}
            onChange={() => form.input(bean, value)}
          />
          {optionOf(bean, value).label || screen.say('None')}
        </label>
      ))}
      {error !== undefined && <span className="bp-error">{screen.explain(error)}</span>}
    </div>
  );
}
