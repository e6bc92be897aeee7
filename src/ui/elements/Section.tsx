import { type ReactNode, useId } from 'react';
import type { ElementState } from '../../app/forms/element-state.ts';
import type { Bean } from '../../model/elements/bean.ts';
import { Hint } from '../controls/Hint.tsx';
import { Icon } from '../controls/Icon.tsx';
import { Loading } from '../controls/Notice.tsx';
import { useFocusOnAttention } from './attention.ts';

interface SectionProps {
  bean: Bean;
  state: ElementState;
  bare?: boolean;
  count?: string;
  actions?: ReactNode;
  children?: ReactNode;
}

/** A section's tooltip, or the reason why it is disabled. */
export function SectionNote({
  state: { enabled, readOnly, title, hint },
}: {
  state: ElementState;
}): ReactNode {
  const id = useId();
  return (
    hint && (
      <span className="bp-note" role="note" tabIndex={0} aria-label={title} aria-describedby={id}>
        <Icon name={enabled || readOnly ? 'info' : 'lock'} />
        <Hint id={id} text={hint} />
      </span>
    )
  );
}

/** The card around a part or a table. */
export function Section({ bean, state, bare, count, actions, children }: SectionProps): ReactNode {
  const wrapper = useFocusOnAttention<HTMLDivElement>(state);
  const { visible, title, failure } = state;
  if (!visible && !failure) return null;
  const error = failure ?? state.error;
  return (
    <div
      ref={wrapper}
      role="group"
      aria-label={title}
      className="bp-card bp-section"
      part="card"
      data-path={bean.path}
      data-kind={bean.kind}
      data-chart={bean.member.marks.Chart ? true : undefined}
    >
      <div className="bp-section-head">
        {!bare && <h2>{title}</h2>}
        {count && !state.isPending && <span className="bp-count">{count}</span>}
        <SectionNote state={state} />
        {actions}
      </div>
      {error && (
        <p className="bp-error" role="alert" tabIndex={-1} aria-invalid="true">
          {error}
        </p>
      )}
      {visible && (state.isPending ? <Loading /> : !(failure && bean.member.async) && children)}
    </div>
  );
}

export const isSection = (bean: Bean): boolean =>
  bean.isContainer ||
  bean.kind === 'table' ||
  bean.kind === 'related' ||
  (bean.role === 'property' && bean.member.marks.Chart !== undefined);
