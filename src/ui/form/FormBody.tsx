import { type ReactNode, useEffect, useRef } from 'react';
import { useElementState, useForm, useFormStatus } from '../contexts.ts';
import { Banner } from '../Notice.tsx';
import { Fields } from './Fields.tsx';
import { submitOnEnter } from './FormScope.tsx';

/** Why the form as a whole was refused: by its rule across fields, the store, or an action. */
export function FormProblem(): ReactNode {
  const form = useForm();
  const { error } = useElementState(form.root);
  const problem = useFormStatus((status) => status.problem) ?? error;
  const attention = useFormStatus((status) =>
    status.attention?.bean === form.root ? status.attention : undefined,
  );
  const wrapper = useRef<HTMLDivElement>(null);
  useEffect(() => void wrapper.current?.scrollIntoView({ block: 'nearest' }), [problem]);
  useEffect(() => attention && wrapper.current?.focus(), [attention]);
  return (
    problem && (
      <div ref={wrapper} tabIndex={-1}>
        <Banner>{problem}</Banner>
      </div>
    )
  );
}

export function FormBody({ onSubmit }: { onSubmit?: () => void }): ReactNode {
  const form = useForm();
  return (
    <div
      className="bp-form"
      part="form"
      data-path={form.root.path}
      onKeyDown={(event) => submitOnEnter(event, onSubmit)}
    >
      <FormProblem />
      <Fields of={form.root} />
    </div>
  );
}
