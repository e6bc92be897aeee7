import { type ReactNode, type RefObject, useCallback, useLayoutEffect, useRef, useState } from 'react';
import { moveRow } from '../../app/forms/row-edits.ts';
import type { Bean } from '../../model/elements/bean.ts';
import { itemsOf } from '../../model/values/live-values.ts';
import { useScreen } from '../contexts.ts';
import { Button } from '../controls/Button.tsx';
import { useForm } from '../form-context.ts';
import { dragRow } from './drag-row.ts';

/** Moves a row to another index, or to the end that is nearest to it. */
export type MoveRow = (from: number, to: number) => void;

/** Moves the rows of a table, and keeps the focus on the one that has moved. `news` says so to a screen reader. */
export function useRowMoves(
  table: Bean,
  scroller: RefObject<HTMLElement | null>,
  scrollTo: ((index: number) => void) | undefined,
): { move: MoveRow; news: string } {
  const { say } = useScreen();
  const form = useForm();
  const [news, setNews] = useState('');
  const awaited = useRef<number>(undefined);
  useLayoutEffect(() => {
    const index = awaited.current;
    if (index === undefined) return;
    scrollTo?.(index);
    // In a long table the row is drawn only once it has been scrolled to.
    const handle = scroller.current?.querySelector<HTMLElement>(
      `[aria-rowindex="${index + 2}"] .bp-row-handle`,
    );
    if (!handle) return;
    handle.focus();
    awaited.current = undefined;
  });
  const move = useCallback<MoveRow>(
    (from, wanted) => {
      const rows = itemsOf(table.get());
      const [row, to] = [rows[from], Math.max(0, Math.min(wanted, rows.length - 1))];
      if (to === from || !row) return;
      void moveRow(form, table, from, to);
      if (itemsOf(table.get())[to] !== row) return;
      awaited.current = to;
      setNews(say('Moved to row {number} of {count}', { number: to + 1, count: rows.length }));
    },
    [form, table, say],
  );
  return { move, news };
}

/** What a row is dragged by. With the focus on it, the arrow keys, Home and End move the row. */
export function RowHandle({ index, onMove }: { index: number; onMove: MoveRow }): ReactNode {
  const { say } = useScreen();
  const targets: Record<string, number> = {
    ArrowUp: index - 1,
    ArrowDown: index + 1,
    Home: 0,
    End: Infinity,
  };
  return (
    <Button
      tone="quiet"
      className="bp-row-handle"
      label={say('Move row {number}', { number: index + 1 })}
      title={say('Drag, or use the arrow keys')}
      onKeyDown={(event) => {
        if (!Object.hasOwn(targets, event.key)) return;
        event.preventDefault();
        onMove(index, targets[event.key]!);
      }}
      onPointerDown={({ button, currentTarget, nativeEvent }) =>
        button === 0 &&
        dragRow(currentTarget.closest('table')!, index, nativeEvent, (to) => onMove(index, to))
      }
    >
      <svg className="bp-icon" viewBox="0 0 16 16" aria-hidden="true">
        <path d="M6 4h0m4 0h0M6 8h0m4 0h0m-4 4h0m4 0h0" strokeWidth="2" />
      </svg>
    </Button>
  );
}
