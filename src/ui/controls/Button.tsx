import type { ComponentProps, ReactNode } from 'react';
import { Icon, type IconName } from './Icon.tsx';

export interface ButtonProps extends ComponentProps<'button'> {
  tone?: 'primary' | 'danger' | 'quiet';
  icon?: IconName;
  /** The name of a button that shows only its icon. */
  label?: string;
  busy?: boolean;
}

/** A disabled button stays focusable, so that its reason can be reached and the focus is not lost. */
export function Button({
  tone,
  icon,
  label,
  busy,
  disabled,
  onClick,
  children,
  className = '',
  ...rest
}: ButtonProps): ReactNode {
  return (
    <button
      type="button"
      part="button"
      className={`bp-button ${label ? 'bp-icon-button' : ''} ${className}`}
      data-tone={tone}
      aria-label={label}
      title={label}
      aria-busy={busy || undefined}
      aria-disabled={disabled || busy || undefined}
      onClick={disabled || busy ? undefined : onClick}
      {...rest}
    >
      {icon && <Icon name={icon} />}
      {children}
    </button>
  );
}
