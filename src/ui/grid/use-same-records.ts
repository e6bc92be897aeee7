import { type RefObject, useLayoutEffect, useRef } from 'react';
import { type ListState, rowAt } from '../../app/lists/row-pager.ts';
import { type Cell, elementOf } from '../lists/use-grid-focus.ts';

/**
 * A change of the data may put other records into the selected rows, where the user's next key would edit them. Then
 * the range is dropped, and the focus follows its record or, where that has left the view, goes to the grid.
 */
export function useSameRecords(
  grid: RefObject<HTMLElement | null>,
  state: ListState,
  [from, to]: readonly [Cell, Cell],
  collapse: () => void,
): void {
  const seen = useRef<{ place: string; ids: Map<number, string>; focused: string | undefined }>(undefined);
  useLayoutEffect(() => {
    const [element, before, place] = [grid.current!, seen.current, `${from.row} ${to.row}`];
    const drawn = [...element.querySelectorAll('tbody > tr[aria-rowindex]')].map(
      (row) => Number(row.ariaRowIndex) - 2,
    );
    const selected = drawn.filter((row) => (row - from.row) * (row - to.row) <= 0 && rowAt(state, row));
    const ids = new Map(selected.map((row) => [row, rowAt(state, row)!.id]));
    seen.current = { place, ids, focused: ids.get(to.row) };
    if (
      before?.place !== place ||
      selected.every((row) => (before.ids.get(row) ?? ids.get(row)) === ids.get(row))
    )
      return;
    collapse();
    if (before.focused === ids.get(to.row) || !element.querySelector('tbody td:focus-within')) return;
    const row = drawn.find((index) => rowAt(state, index)?.id === before.focused);
    ((row === undefined ? undefined : elementOf(element, { row, column: to.column })) ?? element).focus({
      preventScroll: true,
    });
  });
}
