import {
  type ReactNode,
  type RefObject,
  useEffect,
  useEffectEvent,
  useInsertionEffect,
  useLayoutEffect,
  useRef,
} from 'react';
import type { ListPageModel } from '../../app/lists/list-page-model.ts';
import type { ListState } from '../../app/lists/row-pager.ts';
import type { CellRange, Lines } from '../../app/range/read-range.ts';
import { Refusal } from '../../model/text/language.ts';
import { type Cell, cellAround } from '../lists/use-grid-focus.ts';
import { addStyles } from '../screen/styles.ts';
import { useSameRecords } from './use-same-records.ts';
import { writeClipboard } from './write-clipboard.ts';
import styles from './range.css?inline';

interface RangeToolsProps {
  page: ListPageModel;
  grid: RefObject<HTMLElement | null>;
  /** Where the selection began, and where it has got to. */
  corners: readonly [Cell, Cell];
  lines: Lines | undefined;
  state: ListState;
  /** Leaves only the focused cell selected. */
  collapse: () => void;
}

/** The boxes that tick rows are no part of a range. */
function rangeBetween([from, to]: readonly [Cell, Cell]): CellRange {
  const [first, last] = [from, to].map(({ column }) => Math.max(0, column - 1)) as [number, number];
  return {
    top: Math.min(from.row, to.row),
    left: Math.min(first, last),
    rows: Math.abs(from.row - to.row) + 1,
    columns: Math.abs(first - last) + 1,
  };
}

const holds = ({ top, left, rows, columns }: CellRange, { row, column }: Cell): boolean =>
  row >= top && row < top + rows && column > left && column <= left + columns;

async function copy(page: ListPageModel, range: CellRange): Promise<void> {
  const { screen } = page;
  const text = import('../../app/range/read-range.ts').then(({ copyRange }) => copyRange(page, range));
  if (!(await writeClipboard(text))) throw new Refusal('The browser did not allow copying.');
  screen.toast({
    message: screen.say('Cells copied: {count}', { count: range.rows * range.columns }),
    level: 'success',
  });
}

async function openPreview(page: ListPageModel, range: CellRange, text: string): Promise<void> {
  const { openPaste } = await import('../../app/range/plan-paste.ts');
  page.screen.open({ type: 'paste', page, paste: await openPaste(page, range, text) });
}

/** Marks the selected cells of a grid, and copies and pastes them. It loads once the user turns to the grid. */
export function RangeTools({ page, grid, corners, lines, state, collapse }: RangeToolsProps): ReactNode {
  useSameRecords(grid, state, corners, collapse);
  const marked = rangeBetween(corners);
  const isSeveral = marked.rows * marked.columns > 1;
  const spans = lines?.spansOn(marked.top, marked.top + marked.rows);
  const range = { ...marked, lines, rows: spans?.reduce((sum, { limit }) => sum + limit, 0) ?? marked.rows };
  useInsertionEffect(() => addStyles(styles), []);
  // Rows are not drawn again for a range, which changes with each move of the mouse.
  useLayoutEffect(() => {
    for (const cell of grid.current!.querySelectorAll('tr[data-link] > td[data-path]')) {
      const place = cellAround(cell);
      cell.ariaSelected = isSeveral && place && holds(marked, place) ? 'true' : null;
    }
    if (isSeveral && grid.current!.matches(':active')) getSelection()?.removeAllRanges();
  });

  /** The focus is lost when its row is scrolled away, but the range is still the one meant. */
  const wasLastUsed = useRef(true);
  const onClipboard = useEffectEvent((event: ClipboardEvent) => {
    const element = grid.current!;
    const isMeant =
      element.querySelector('tbody td:focus-within') !== null ||
      (isSeveral &&
        wasLastUsed.current &&
        (document.activeElement === document.body || element.matches(':focus')));
    if (!isMeant || range.rows === 0 || (event.type === 'copy' && !isSeveral && getSelection()?.toString()))
      return;
    const text = event.clipboardData?.getData('text/plain');
    event.preventDefault();
    if (event.type === 'copy') copy(page, range).catch(page.screen.fail);
    else if (text) openPreview(page, range, text).catch(page.screen.fail);
  });
  useEffect(() => {
    const listening = new AbortController();
    const { signal } = listening;
    for (const type of ['copy', 'paste'] as const)
      document.addEventListener(type, (event) => onClipboard(event), { signal });
    for (const type of ['pointerdown', 'focusin'])
      document.addEventListener(
        type,
        (event) => (wasLastUsed.current = event.composedPath().includes(grid.current!)),
        { signal },
      );
    return () => listening.abort();
  }, [grid]);

  return (
    <span className="bp-unseen" aria-live="polite" style={{ top: 0 }}>
      {isSeveral &&
        page.screen.say('{rows} × {columns} cells selected', { rows: range.rows, columns: range.columns })}
    </span>
  );
}
