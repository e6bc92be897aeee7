import { type ReactNode, useId } from 'react';
import type { Denial } from '../../model/rules/permissions.ts';
import { Button, type ButtonProps } from './Button.tsx';
import { Hint } from './Hint.tsx';

interface GuardedProps extends Pick<ButtonProps, 'tone' | 'icon'> {
  denial: Denial | undefined;
  label: string;
  /** The control as it is where nothing is denied. */
  children: ReactNode;
}

/** A control that a guard may leave out, or disable with its reason. */
export function Guarded({ denial, label, children, ...looks }: GuardedProps): ReactNode {
  const id = useId();
  if (!denial) return children;
  if (denial.isHidden) return null;
  return (
    <span className="bp-action">
      <Button {...looks} disabled aria-describedby={id}>
        {label}
      </Button>
      <Hint id={id} text={denial.reason} />
    </span>
  );
}
