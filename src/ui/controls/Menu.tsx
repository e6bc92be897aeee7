import { type ReactNode, use, useLayoutEffect, useRef } from 'react';
import { MenuButton, MenuContext, type MenuProps } from './MenuButton.tsx';
import { showBeside } from './place-popover.ts';

/** The buttons of an open `MenuButton`. */
export function MenuPopup({ children }: { children: ReactNode }): ReactNode {
  const { label, opener, close } = use(MenuContext)!;
  const popup = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => showBeside(popup.current!, opener.current!), [opener]);
  return (
    <div
      ref={popup}
      popover="manual"
      role="group"
      aria-label={label}
      className="bp-popup"
      part="popup"
      onClick={close}
    >
      {children}
    </div>
  );
}

/** A button that discloses further buttons. It closes when one of them is used, or when the focus leaves. */
export function Menu({ children, ...button }: MenuProps): ReactNode {
  return (
    <MenuButton {...button}>
      <MenuPopup>{children}</MenuPopup>
    </MenuButton>
  );
}
