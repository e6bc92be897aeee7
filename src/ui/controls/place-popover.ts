import { addToolStyles } from './tool-styles.ts';

const gap = 4;

type Side = 'above' | 'below' | 'over';

function place(popover: HTMLElement, anchor: Element, side: Side): void {
  // The row of a cell that is being edited may have been scrolled away.
  if (!anchor.isConnected) return;
  const box = anchor.getBoundingClientRect();
  const { clientWidth, clientHeight } = document.documentElement;
  const { style } = popover;
  style.setProperty('--bp-anchor-width', `${box.width}px`);
  const [roomAbove, roomBelow] = [
    box.top - gap * 2,
    Math.max(clientHeight, innerHeight) - box.bottom - gap * 2,
  ];
  const needed = Math.min(popover.scrollHeight, 320);
  const isAbove = side === 'above' ? roomAbove >= needed : roomBelow < needed && roomAbove > roomBelow;
  style.setProperty('--bp-room', `${isAbove ? roomAbove : roomBelow}px`);
  const startsRight = (getComputedStyle(anchor).direction === 'rtl') !== (side === 'above');
  const left = startsRight ? box.right - popover.offsetWidth : box.left;
  style.left = `${Math.max(gap, Math.min(left, clientWidth - popover.offsetWidth - gap))}px`;
  const beside = isAbove ? box.top - gap - popover.offsetHeight : box.bottom + gap;
  style.top = `${side === 'over' ? Math.min(box.top - gap, innerHeight - popover.offsetHeight - gap) : beside}px`;
}

/** Shows a popover in the top layer, where no ancestor can clip it, and keeps it beside its anchor until it is hidden. */
export function showBeside(popover: HTMLElement, anchor: Element, side: Side = 'below'): () => void {
  const follow = (): void => place(popover, anchor, side);
  const stop = new AbortController();
  const observer = new ResizeObserver(() => requestAnimationFrame(follow));
  addToolStyles();
  popover.togglePopover(true);
  follow();
  observer.observe(popover);
  // Scroll events neither bubble nor leave a shadow root.
  for (const target of new Set([window, anchor.getRootNode()])) {
    target.addEventListener('scroll', follow, { capture: true, passive: true, signal: stop.signal });
  }
  addEventListener('resize', follow, { signal: stop.signal });
  return () => {
    stop.abort();
    observer.disconnect();
    if (popover.isConnected) popover.togglePopover(false);
  };
}
