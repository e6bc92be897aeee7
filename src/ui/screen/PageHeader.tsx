import { type ReactNode, useEffect, useRef } from 'react';
import { useScreen } from '../contexts.ts';

interface PageHeaderProps {
  title: string;
  /** A link to the page above. */
  above?: ReactNode;
  beside?: ReactNode;
  children?: ReactNode;
}

export function PageHeader({ title, above, beside, children }: PageHeaderProps): ReactNode {
  const screen = useScreen();
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    if (heading.current?.closest('[data-fit=page]'))
      document.title = `${title} · ${screen.say(screen.runtime.title)}`;
  }, [screen, title]);
  // After a step within the admin, reading goes on at the new page's heading, unless a field has asked for the focus.
  useEffect(() => {
    const hasFocus = heading.current?.closest('.bp-main')?.matches(':focus-within');
    if (screen.takeFocusRequest() && !hasFocus) heading.current?.focus({ preventScroll: true });
  }, [screen]);
  return (
    <header className="bp-header" part="header">
      <div className="bp-heading">
        {above && <div className="bp-crumb">{above}</div>}
        <h1 ref={heading} tabIndex={-1}>
          {title}
        </h1>
        {beside}
      </div>
      <div className="bp-actions">{children}</div>
    </header>
  );
}
