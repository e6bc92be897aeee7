import { type RefObject, useLayoutEffect, useState } from 'react';

/** Whether a list is too narrow for a table, so that each row is drawn as a card. */
export function useCards(scroller: RefObject<HTMLElement | null>): boolean {
  const [isNarrow, setNarrow] = useState(false);
  useLayoutEffect(() => {
    const element = scroller.current!;
    const observer = new ResizeObserver(() => setNarrow(element.offsetWidth < 480));
    observer.observe(element);
    return () => observer.disconnect();
  }, [scroller]);
  return isNarrow;
}

/** A heading, and a line for each other column, as row-cards.css draws them. */
export const cardHeight = (columns: number): number => 24 + 24 * columns;
