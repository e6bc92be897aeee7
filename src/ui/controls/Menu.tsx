import { type ReactNode, useLayoutEffect, useRef, useState } from 'react';
import { Button } from './Button.tsx';
import { Icon, type IconName } from './Icon.tsx';
import { showBeside } from './place-popover.ts';

/** A button that discloses further buttons. It closes when one of them is used, or when the focus leaves. */
export function Menu({
  label,
  icon,
  children,
}: {
  label: string;
  icon?: IconName;
  children: ReactNode;
}): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const opener = useRef<HTMLButtonElement>(null);
  const popup = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => (isOpen ? showBeside(popup.current!, opener.current!) : undefined), [isOpen]);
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
      {isOpen && (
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
      )}
    </span>
  );
}
