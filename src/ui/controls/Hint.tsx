import { type ReactNode, useEffect, useRef } from 'react';

/** A tooltip for its parent element, shown on hover and on keyboard focus. The control names it in `aria-describedby`. */
export function Hint({ id, text }: { id: string; text: string }): ReactNode {
  const ref = useRef<HTMLSpanElement>(null);
  useEffect(() => {
    const tip = ref.current!;
    const anchor = tip.parentElement!;
    const listening = new AbortController();
    const { signal } = listening;
    let hide: (() => void) | undefined;
    let isWanted = false;
    const open = async (): Promise<void> => {
      isWanted = true;
      // Without a network there is no tooltip, which is no reason for an error.
      const placing = await import('./place-popover.ts').catch(() => undefined);
      if (isWanted) hide ??= placing?.showBeside(tip, anchor, 'above');
    };
    const close = (): void => {
      isWanted = false;
      hide?.();
      hide = undefined;
    };
    anchor.addEventListener('pointerenter', open, { signal });
    anchor.addEventListener('focusin', open, { signal });
    anchor.addEventListener('pointerleave', () => anchor.matches(':focus-within') || close(), { signal });
    anchor.addEventListener('focusout', close, { signal });
    document.addEventListener('keydown', (event) => event.key === 'Escape' && close(), { signal });
    // A field that has just turned to text under the user's hands says why.
    if (anchor.querySelector('output:focus')) void open();
    return () => {
      listening.abort();
      close();
    };
  }, []);
  return (
    <span ref={ref} id={id} role="tooltip" popover="manual" className="bp-tooltip">
      {text}
    </span>
  );
}
