import type { ReactNode } from 'react';
import { numberFormat, valueText } from '../../model/elements/labels.ts';
import { emptyValue } from '../../model/rules/choices.ts';
import { digitsOf } from '../../model/values/custom-types.ts';
import { isSeveralCells, editableNumber } from '../../model/values/number-text.ts';
import { parseValue } from '../../model/values/parse-value.ts';
import type { InputProps } from './widget.ts';

/** The currency, unit or percent sign of a format, and whether it stands before the digits. */
function signOf(
  locale: string | undefined,
  format: Intl.NumberFormatOptions,
): { text: string; leads: boolean } | undefined {
  const parts = numberFormat(locale, format).formatToParts(2);
  const index = parts.findIndex(
    ({ type }) => type === 'currency' || type === 'unit' || type === 'percentSign',
  );
  return (
    parts[index] && {
      text: parts[index].value,
      leads: index < parts.findIndex(({ type }) => type === 'integer'),
    }
  );
}

/** A text input, since `type="number"` follows the browser's locale and drops what it cannot read. */
export function NumberInput({ form, bean, state, control }: InputProps): ReactNode {
  const { type } = bean.member;
  const { locale } = bean.tree.language;
  const format = bean.member.format as Intl.NumberFormatOptions | undefined;
  const sign = format && signOf(locale, format);
  const { value: held } = state;
  const number = typeof held === 'number' || typeof held === 'bigint' ? held : digitsOf(held);
  const change = (typed: string): void => {
    try {
      const value = typed.trim() === '' ? emptyValue(type) : parseValue(typed, type, locale, format);
      form.input(bean, value, typed);
    } catch (error) {
      form.reject(bean, typed, error);
    }
  };
  return (
    <div className="bp-box" part="input">
      {sign?.leads && <span aria-hidden="true">{sign.text}</span>}
      <input
        type="text"
        inputMode="decimal"
        autoComplete="off"
        {...control}
        readOnly={!state.enabled}
        value={
          state.typed ??
          (number !== undefined
            ? editableNumber(number, locale, format)
            : valueText(state.value, type, bean.tree.language))
        }
        onChange={(event) => change(event.target.value)}
        onPaste={(event) => {
          const pasted = event.clipboardData.getData('text');
          if (!state.enabled || !isSeveralCells(pasted)) return;
          // The input would turn line breaks into spaces, which may group the digits of one number.
          event.preventDefault();
          change(pasted.trim().replace(/[\n\r]+/g, '\t'));
        }}
        onBlur={() => form.leave(bean)}
      />
      {sign?.leads === false && <span aria-hidden="true">{sign.text}</span>}
    </div>
  );
}
