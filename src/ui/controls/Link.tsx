import type { ComponentProps, MouseEvent, ReactNode } from 'react';
import { useScreen } from '../contexts.ts';

/** A link to a page of the admin. It asks before unsaved edits are lost, and still opens in a new tab. */
export function Link({ to, children, ...rest }: { to: string } & ComponentProps<'a'>): ReactNode {
  const screen = useScreen();
  const href = screen.router?.href?.(to);
  const follow = (event: MouseEvent): void => {
    if (href && (event.ctrlKey || event.metaKey || event.shiftKey)) return;
    event.preventDefault();
    void screen.go(to);
  };
  return (
    <a
      {...rest}
      href={href ?? `#${to}`}
      onClick={follow}
      onAuxClick={(event) => href ?? event.preventDefault()}
    >
      {children}
    </a>
  );
}
