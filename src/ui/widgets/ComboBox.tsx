import type { ReactNode } from 'react';
import { type Option, optionOf, valueOf } from '../../app/forms/combo-options.ts';
import { emptyValue } from '../../model/rules/choices.ts';
import { fold } from '../../model/text/fold.ts';
import { Refusal } from '../../model/text/language.ts';
import { isAbsent } from '../../model/values/live-values.ts';
import { sameValue } from '../../model/values/same-value.ts';
import { useScreen } from '../contexts.ts';
import { Icon } from '../controls/Icon.tsx';
import { Link } from '../controls/Link.tsx';
import { Picker } from './Picker.tsx';
import type { InputProps } from './widget.ts';

export function ComboBox({ form, bean, state, control }: InputProps): ReactNode {
  const screen = useScreen();
  const { value } = state;
  const text = state.typed ?? optionOf(bean, value).label;
  const location = screen.router && screen.locationOfRecord(value);

  /** Text that names exactly one choice picks it. Any other stays in the box, with an error. */
  const settle = (search: string, options: Promise<Option[]>): void => {
    if (search.trim() === '') return form.input(bean, emptyValue(bean.member.type));
    if (search === text) return;
    const named = options.then((found) => {
      const [match, another] = found.filter(({ label }) => fold(label) === fold(search.trim()));
      if (!match || another) throw new Refusal('Pick one of the listed values');
      return valueOf(match);
    });
    form.inputLater(bean, named, search);
  };
  return (
    <Picker
      form={form}
      bean={bean}
      control={control}
      text={text}
      isChosen={(option) => sameValue(option, value) || (isAbsent(option) && isAbsent(value))}
      onPick={(picked) => form.input(bean, picked)}
      onPickLater={(picked, label) => form.inputLater(bean, picked, label)}
      onLeave={settle}
      after={
        location && (
          <Link
            to={location}
            className="bp-button bp-icon-button"
            data-tone="quiet"
            aria-label={screen.say('Open {name}', { name: text })}
          >
            <Icon name="open" />
          </Link>
        )
      }
    />
  );
}
