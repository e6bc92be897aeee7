import { memo, type ReactNode, useId } from 'react';
import { textOf } from '../../app/cells/text-of.ts';
import type { Bean } from '../../model/elements/bean.ts';
import { lacksWidget } from '../../model/elements/kinds.ts';
import { constraintsOf } from '../../model/facts/schema-hints.ts';
import { heldValues } from '../../model/rules/choices.ts';
import { refusesEmptyText } from '../../model/rules/validation.ts';
import { isAbsent } from '../../model/values/live-values.ts';
import { Hint } from '../controls/Hint.tsx';
import { Icon } from '../controls/Icon.tsx';
import { Pending } from '../controls/Notice.tsx';
import { Value } from '../controls/Value.tsx';
import { useElementState, useForm } from '../form-context.ts';
import { Markdown, MarkdownEditor } from '../records/Markdown.tsx';
import { BytesInput } from '../widgets/BytesInput.tsx';
import { FileInput } from '../widgets/FileInput.tsx';
import { JsonInput } from '../widgets/JsonInput.tsx';
import { OwnWidget, useOwnWidget } from '../widgets/OwnWidget.tsx';
import { TextInput } from '../widgets/TextInput.tsx';
import { widgetFor } from '../widgets/widget-for.ts';
import type { Control } from '../widgets/widget.ts';
import { handOverFocus, useFocusOnAttention } from './attention.ts';

function isRequired(bean: Bean): boolean {
  const { type, schema } = bean.member;
  if (type.optional || type.nullable || type.kind === 'boolean' || type.kind === 'list') return false;
  const needsText = ({ minimum, length, format = '' }: ReturnType<typeof constraintsOf>[number]): boolean =>
    Boolean(minimum ?? length) || /^(email|url|uuid|time|datetime)$/.test(format);
  return refusesEmptyText(bean) || (schema !== undefined && constraintsOf(schema).some(needsText));
}

/** One value with its label, input, hint and error. In a table's cell the column's header is the visible label. */
export const Property = memo(function Property({
  bean,
  inCell,
}: {
  bean: Bean;
  inCell?: boolean;
}): ReactNode {
  const form = useForm();
  const state = useElementState(bean);
  const id = useId();
  const wrapper = useFocusOnAttention<HTMLDivElement>(state);
  const own = useOwnWidget(bean);
  const { visible, enabled, readOnly, title, hint, value, failure } = state;
  if (!visible && !failure) return null;

  const error = failure ?? state.error;
  const required = enabled && isRequired(bean);
  const control: Control = {
    id,
    'aria-label': inCell ? title : undefined,
    'aria-describedby': [error && `${id}-error`, hint && `${id}-hint`].filter(Boolean).join(' ') || undefined,
    'aria-invalid': state.error ? true : undefined,
    'aria-required': required || undefined,
    'aria-disabled': enabled ? undefined : true,
  };
  const Widget = widgetFor(bean);
  const { type, options } = bean.member;
  // Files that cannot be changed can still be downloaded.
  const offersDownload =
    (Widget === FileInput || Widget === BytesInput) && heldValues(type, value).length > 0;
  const isText =
    (!enabled && !offersDownload) || lacksWidget(bean.kind, type) || (Widget === JsonInput && options.widget);
  const isMarkdown = options.widget === 'markdown' && Widget === TextInput && !inCell;
  const hasLines = options.multiline || options.widget === 'markdown';
  const isWide = hasLines || type.kind === 'list';
  return (
    <div
      ref={wrapper}
      className="bp-field"
      part="field"
      data-path={bean.path}
      data-kind={bean.kind}
      data-wide={isWide || undefined}
    >
      {!inCell && (
        <label htmlFor={id} part="label" data-required={required || undefined}>
          {title}
          {hint && <Icon name={enabled || readOnly ? 'info' : 'lock'} />}
        </label>
      )}
      <div key={!own && isText ? 'text' : 'box'} ref={handOverFocus} className="bp-control">
        {own && !failure && !state.isPending ? (
          <OwnWidget widget={own} bean={bean} control={control} />
        ) : isText || failure ? (
          <output
            id={id}
            className="bp-value"
            aria-live="off"
            aria-label={inCell && hint ? title : undefined}
            data-box={!readOnly && (hasLines || Widget === JsonInput) ? 'lines' : undefined}
            aria-describedby={control['aria-describedby']}
            tabIndex={hint ? 0 : undefined}
          >
            {state.isPending ? (
              <Pending />
            ) : isAbsent(value) || value === '' ? (
              <span className="bp-absent">–</span>
            ) : isMarkdown ? (
              <Markdown text={textOf(bean, value)} />
            ) : (
              <Value bean={bean} value={value} />
            )}
          </output>
        ) : isMarkdown ? (
          <MarkdownEditor title={title} text={state.typed ?? textOf(bean, value)}>
            <Widget form={form} bean={bean} state={state} control={control} />
          </MarkdownEditor>
        ) : (
          <Widget form={form} bean={bean} state={state} control={control} />
        )}
        {hint && <Hint id={`${id}-hint`} text={hint} />}
      </div>
      {error && (
        <p id={`${id}-error`} className="bp-error" role="alert">
          {error}
        </p>
      )}
    </div>
  );
});
