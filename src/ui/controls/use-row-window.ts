import { type RefObject, useCallback, useLayoutEffect, useState } from 'react';

export interface RowWindow {
  start: number;
  end: number;
  /** The heights that stand in for the rows above and below. */
  before: number;
  after: number;
  scrollTo: (index: number) => void;
}

/** Browsers cap an element's height, Firefox at about 17 million pixels. Longer lists scroll in proportion. */
const maxHeight = 8_000_000;
const overscan = 6;
const maxRows = 96;

/** Which of many rows of one height are in or near the view of a scrolling element with a header. */
export function useRowWindow(
  scroller: RefObject<HTMLElement | null>,
  count: number,
  rowHeight: number,
  headerHeight = rowHeight,
): RowWindow {
  const [{ top, height }, setView] = useState({ top: 0, height: 720 });
  const hasRows = count > 0;
  useLayoutEffect(() => {
    // A table whose rows have yet to come may not be drawn at all.
    const element = scroller.current;
    if (!element) return undefined;
    const measure = (): void => {
      const next = { top: element.scrollTop, height: element.clientHeight };
      setView((view) => (view.top === next.top && view.height === next.height ? view : next));
    };
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    element.addEventListener('scroll', measure, { passive: true });
    return () => {
      observer.disconnect();
      element.removeEventListener('scroll', measure);
    };
  }, [scroller, hasRows]);

  const view = Math.max(height - headerHeight, rowHeight);
  const total = Math.min(count * rowHeight, maxHeight);
  const range = Math.max(0, total - view);
  const scale = range > 0 ? (count * rowHeight - view) / range : 1;
  const scrolled = Math.max(0, Math.min(top, range));
  const position = scrolled * scale;
  const first = Math.floor(position / rowHeight);
  const firstTop = scrolled - (position - first * rowHeight);
  const start = first - Math.max(0, Math.min(overscan, first, Math.floor(firstTop / rowHeight)));
  const before = Math.max(0, firstTop - (first - start) * rowHeight);
  const fitting = start + Math.ceil((total - before) / rowHeight - 0.01);
  const end = Math.min(count, start + maxRows, fitting, first + Math.ceil(view / rowHeight) + overscan);

  const scrollTo = useCallback(
    (index: number) => {
      const element = scroller.current!;
      const [rowTop, shownTop] = [index * rowHeight, element.scrollTop * scale];
      if (rowTop < shownTop) element.scrollTop = rowTop / scale;
      else if (rowTop + rowHeight > shownTop + view)
        element.scrollTop = Math.ceil((rowTop + rowHeight - view) / scale);
    },
    [scroller, rowHeight, scale, view],
  );
  return { start, end, before, after: Math.max(0, total - before - (end - start) * rowHeight), scrollTo };
}
