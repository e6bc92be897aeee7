import type { ReactNode } from 'react';
import { valueText } from '../../model/elements/labels.ts';
import { useScreen } from '../contexts.ts';
import { enterText, TextInput } from './TextInput.tsx';
import type { InputProps } from './widget.ts';

/** The browser's picker knows only `#rrggbb`, and cannot be empty, so the text stands beside it. */
export function ColorInput(props: InputProps): ReactNode {
  const { say } = useScreen();
  const { bean, state } = props;
  const text = valueText(state.value, bean.member.type, bean.tree.language);
  return (
    <div className="bp-color">
      <TextInput {...props} />
      <span className="bp-swatch" style={{ backgroundColor: CSS.supports('color', text) ? text : undefined }}>
        <input
          type="color"
          aria-label={say('Pick a colour for {name}', { name: state.title })}
          disabled={!state.enabled}
          value={/^#[\da-f]{6}$/i.test(text) ? text : '#000000'}
          onChange={(event) => enterText(props, event.target.value)}
        />
      </span>
    </div>
  );
}
