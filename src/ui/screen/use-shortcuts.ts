import { type RefObject, useLayoutEffect, useRef } from 'react';
import type { Screen } from '../../app/screen/screen.ts';

/** Ctrl+K, Ctrl+S and Ctrl+P. A panel hears them only while it has the focus, so that a host keeps its own. */
export function useShortcuts(screen: Screen, ownsPage: boolean): RefObject<HTMLDivElement | null> {
  const root = useRef<HTMLDivElement>(null);
  // A passive effect would miss a key pressed just as the page appears.
  useLayoutEffect(() => {
    function handle(event: KeyboardEvent): void {
      if (!(event.ctrlKey || event.metaKey) || event.altKey || event.shiftKey) return;
      const [key, { dialogs }] = [event.key.toLowerCase(), screen.state.getState()];
      if (key === 'k' && screen.router && root.current?.querySelector('.bp-nav')) {
        if (dialogs.length === 0) screen.open({ type: 'palette' });
      } else if (key === 's' && screen.savers.length > 0) {
        // Leaving an input settles what has been typed into it.
        const [input] = event.composedPath();
        if (input instanceof HTMLInputElement) {
          input.blur();
          input.focus();
        }
        if (dialogs.length === 0 || dialogs.at(-1)!.type === 'object') screen.savers.at(-1)!();
      } else if (key === 'p' && ownsPage && screen.printer) screen.printer();
      else return;
      event.preventDefault();
      event.stopPropagation();
    }
    const listening = new AbortController();
    (ownsPage ? document.documentElement : root.current!).addEventListener('keydown', handle, {
      signal: listening.signal,
    });
    return () => listening.abort();
  }, [screen, ownsPage]);
  return root;
}
