import {
  type DOMAttributes,
  type KeyboardEvent,
  useCallback,
  type RefObject,
  useLayoutEffect,
  useRef,
  useState,
} from 'react';
import type { RowWindow } from '../controls/use-row-window.ts';

export interface Cell {
  row: number;
  /** The selection column is 0. */
  column: number;
}

interface GridFocus {
  /** The one cell that Tab leads to. It is always among the rows that are drawn. */
  active: Cell;
  /** Where the selected range of cells began, and where it has got to. */
  corners: readonly [Cell, Cell];
  /** Leaves only the active cell selected. */
  collapse: () => void;
  /** For the body of the table. */
  listeners: DOMAttributes<HTMLElement>;
  /** Returns whether the key was one that moves. */
  move(event: KeyboardEvent): boolean;
}

export function cellAround(target: EventTarget): Cell | undefined {
  const cell = (target as Element).closest('td');
  const index = cell?.parentElement!.ariaRowIndex;
  return index ? { row: Number(index) - 2, column: cell.cellIndex } : undefined;
}

/** A group's heading has fewer cells than there are columns. */
export function elementOf(grid: Element | null, { row, column }: Cell): HTMLElement | undefined {
  const cells = grid?.querySelector<HTMLTableRowElement>(`tr[aria-rowindex="${row + 2}"]`)?.cells;
  return cells?.[column] ?? cells?.[0];
}

/** Arrow keys, Home, End, Page Up and Page Down in a grid that draws only a window of its rows. With Shift they select a range, as dragging does. */
export function useGridFocus(
  grid: RefObject<HTMLElement | null>,
  { start, end, scrollTo }: RowWindow,
  rows: number,
  columns: number,
): GridFocus {
  const [{ row, column }, setActive] = useState<Cell>({ row: 0, column: 1 });
  const [anchor, setAnchor] = useState<Cell>();
  const wanted = useRef<Cell>(undefined);
  useLayoutEffect(() => {
    const element = wanted.current && elementOf(grid.current, wanted.current);
    if (!element) return;
    wanted.current = undefined;
    element.focus();
  });
  const isDragging = useRef(false);
  function goTo(cell: Cell, extendsRange: boolean): void {
    setAnchor(extendsRange ? (anchor ?? { row, column }) : undefined);
    setActive((wanted.current = cell));
    scrollTo(cell.row);
  }
  return {
    active: { row: Math.max(start, Math.min(row, end - 1)), column: Math.min(column, columns - 1) },
    corners: [anchor ?? { row, column }, { row, column }],
    collapse: useCallback(() => setAnchor(undefined), []),
    listeners: {
      onFocus: ({ target }) => setActive((known) => cellAround(target) ?? known),
      onMouseDown({ button, shiftKey, currentTarget }) {
        isDragging.current = button === 0;
        const extendsRange = shiftKey && (anchor || currentTarget.matches(':focus-within'));
        if (button === 0) setAnchor(extendsRange ? (anchor ?? { row, column }) : undefined);
      },
      onMouseOver({ buttons, target }) {
        isDragging.current &&= buttons === 1;
        const cell = isDragging.current && cellAround(target);
        if (cell && (cell.row !== row || cell.column !== column)) goTo(cell, true);
      },
      // A link would be dragged in place of the range.
      onDragStart: (event) => event.preventDefault(),
      // The click that ends a range opens no record.
      onClickCapture(event) {
        if (
          event.detail === 0 ||
          !(anchor || event.shiftKey) ||
          (event.target as Element).closest('.bp-narrow, [data-group]')
        )
          return;
        event.preventDefault();
        event.stopPropagation();
      },
    },
    move(event) {
      const forward = getComputedStyle(event.currentTarget).direction === 'rtl' ? -1 : 1;
      const far = event.ctrlKey || event.metaKey ? rows : 0;
      const step = {
        ArrowDown: [1, 0],
        ArrowUp: [-1, 0],
        ArrowRight: [0, forward],
        ArrowLeft: [0, -forward],
        PageDown: [10, 0],
        PageUp: [-10, 0],
        Home: [-far, -columns],
        End: [far, columns],
      }[event.key];
      if (!step) return false;
      const within = (index: number, count: number): number => Math.max(0, Math.min(index, count - 1));
      goTo({ row: within(row + step[0]!, rows), column: within(column + step[1]!, columns) }, event.shiftKey);
      return true;
    },
  };
}
