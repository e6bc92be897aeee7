import { type ReactNode, use, useEffect, useRef } from 'react';
import { Banner } from '../controls/Notice.tsx';
import { CustomizationContext } from '../customization.ts';
import { Fields } from '../elements/Fields.tsx';
import { useElementState, useForm, useFormStatus } from '../form-context.ts';
import { useHeaderKey } from '../records/RecordKey.tsx';
import { submitOnEnter } from './FormScope.tsx';

/** Why the form as a whole was refused: by its rule across fields, the store, or an action. */
export function FormProblem(): ReactNode {
  const form = useForm();
  const { error, attention } = useElementState(form.root);
  const problem = useFormStatus((status) => status.problem) ?? error;
  const wrapper = useRef<HTMLDivElement>(null);
  useEffect(() => {
    // A problem can also come from elsewhere, and must not then scroll a host page.
    if (wrapper.current?.closest('.beanpath')?.matches(':focus-within, :hover'))
      void wrapper.current.scrollIntoView({ block: 'nearest' });
  }, [problem]);
  useEffect(() => attention && wrapper.current?.focus(), [attention]);
  return (
    problem && (
      <div ref={wrapper} tabIndex={-1}>
        <Banner>{problem}</Banner>
      </div>
    )
  );
}

/** The first error of a refused save, where its field is not on screen. */
export function UnseenProblem(): ReactNode {
  const form = useForm();
  const { bean } = useFormStatus((status) => status.attention) ?? {};
  useFormStatus((status) => status.busy);
  const { title, error } =
    bean?.parent && !form.isWatched(bean) ? form.stateOf(bean) : { title: '', error: undefined };
  return error && <Banner>{`${title}: ${error}`}</Banner>;
}

export function FormBody({ onSubmit, layout }: { onSubmit?: () => void; layout?: ReactNode }): ReactNode {
  const form = useForm();
  const { layouts = {} } = use(CustomizationContext);
  const headerKey = useHeaderKey();
  const name = form.root.shape?.name ?? '';
  const Layout = Object.hasOwn(layouts, name) ? layouts[name] : undefined;
  return (
    <div
      className="bp-form"
      part="form"
      data-path={form.root.path}
      onKeyDown={(event) => submitOnEnter(event, onSubmit)}
    >
      <FormProblem />
      {layout ?? (Layout ? <Layout /> : <Fields of={form.root} without={headerKey} />)}
      {(layout ?? Layout) && <UnseenProblem />}
    </div>
  );
}
