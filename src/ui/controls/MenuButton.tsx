import { createContext, type ReactNode, type RefObject, useRef, useState } from 'react';
import { Button } from './Button.tsx';
import { Icon, type IconName } from './Icon.tsx';

export interface MenuProps {
  label: string;
  icon?: IconName;
  children: ReactNode;
}

interface OpenMenu {
  label: string;
  opener: RefObject<HTMLButtonElement | null>;
  close: () => void;
}

export const MenuContext = createContext<OpenMenu | undefined>(undefined);

/** The part of a menu that shows while it is closed. Its child is a `MenuPopup`, whose code may load on the first click. */
export function MenuButton({ label, icon, children }: MenuProps): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const opener = useRef<HTMLButtonElement>(null);
  const close = (): void => {
    opener.current!.focus();
    setOpen(false);
  };
  return (
    <span
      className="bp-menu"
      // Safari does not focus a button on a click, which would count as leaving.
      onMouseDown={(event) => event.preventDefault()}
      onBlur={({ currentTarget, relatedTarget }) => currentTarget.contains(relatedTarget) || setOpen(false)}
      onKeyDown={(event) => {
        const step = { ArrowDown: 1, ArrowUp: -1, Escape: 0 }[event.key];
        if (!isOpen || step === undefined) return;
        event.preventDefault();
        const buttons = [...event.currentTarget.querySelectorAll('button')];
        if (step === 0) close();
        else
          buttons.at((buttons.indexOf(event.target as HTMLButtonElement) + step) % buttons.length)!.focus();
      }}
    >
      <Button
        ref={opener}
        icon={icon}
        aria-expanded={isOpen}
        onClick={isOpen ? close : () => (opener.current!.focus(), setOpen(true))}
      >
        {label}
        {!icon && <Icon name="down" />}
      </Button>
      {isOpen && <MenuContext value={{ label, opener, close }}>{children}</MenuContext>}
    </span>
  );
}
