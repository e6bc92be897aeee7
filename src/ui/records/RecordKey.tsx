import { type ReactNode, use } from 'react';
import { textOf } from '../../app/cells/text-of.ts';
import { Draft } from '../../app/forms/draft.ts';
import type { Form } from '../../app/forms/form.ts';
import type { Bean } from '../../model/elements/bean.ts';
import { isFixedKey } from '../../model/rules/access.ts';
import { isAbsent } from '../../model/values/live-values.ts';
import { generatesKey } from '../../model/values/record-key.ts';
import { CustomizationContext } from '../customization.ts';
import { useElementState, useForm, useFormStatus } from '../form-context.ts';
import { useOwnWidget } from '../widgets/OwnWidget.tsx';

function generatedKeyOf(form: Form): Bean | undefined {
  const { shape, branch } = form.root;
  if (!(form instanceof Draft) || !generatesKey(shape!)) return undefined;
  const key = branch.find(({ name }) => name === shape!.entity!.key[0]);
  return key && isFixedKey(key) ? key : undefined;
}

/** The key that stands in the header, and not among the fields. A layout or widget of the user's keeps it in its place. */
export function useHeaderKey(): Bean | undefined {
  const form = useForm();
  const { layouts = {} } = use(CustomizationContext);
  const key = useFormStatus(() => generatedKeyOf(form));
  const own = useOwnWidget(key ?? form.root);
  return own || Object.hasOwn(layouts, form.root.shape?.name ?? '') ? undefined : key;
}

function KeyText({ bean }: { bean: Bean }): ReactNode {
  const { visible, title, value, hint } = useElementState(bean);
  if (!visible || isAbsent(value) || value === '') return null;
  return (
    <span className="bp-record-key" data-path={bean.path} title={hint}>
      {title} <bdi>{textOf(bean, value)}</bdi>
    </span>
  );
}

export function RecordKey(): ReactNode {
  const key = useHeaderKey();
  return key && <KeyText bean={key} />;
}
