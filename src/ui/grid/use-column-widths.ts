import { useMemo, useState } from 'react';
import type { ShownRow } from '../../app/cells/cell.ts';
import { cellText } from '../../app/lists/cell-text.ts';
import type { ListColumn } from '../../app/lists/list-columns.ts';
import { type Layout, mayHaveTotal } from '../../app/lists/list-page-model.ts';
import { columnWidth, isStretchy } from '../lists/column-width.ts';

export interface ColumnWidths {
  /** For each column, pixels or a share of the room that is left. */
  widths: (number | string)[];
  /** Below this, the table scrolls sideways. */
  minWidth: number;
}

/** One long text must not push all other columns out of view. */
const longestText = 300;

let ruler: CanvasRenderingContext2D | undefined;

/** With a cell's padding, and some room for a chip or for a longer value further down. */
function widthOf(text: string): number {
  if (!ruler) {
    ruler = document.createElement('canvas').getContext('2d')!;
    ruler.font = '14px system-ui';
  }
  return Math.ceil(ruler.measureText(text).width) + 44;
}

/** What a column needs for some rows: nothing, where it holds text and they have none. */
function neededBy({ path, bean, title }: ListColumn, rows: readonly ShownRow[]): number {
  const cells = rows.flatMap((row) => row.cells[path] ?? []);
  const needs = cells.map((cell) => {
    const text = cellText(bean, cell);
    return text ? widthOf(text) + (cell.image === undefined ? 0 : 36) : 0;
  });
  const needed = Math.min(longestText, Math.max(0, ...needs));
  if (isStretchy(bean)) return needed;
  // The first rows need not have the longest number or choice.
  return needed && bean.member.type.kind !== 'enum'
    ? needed + 12
    : Math.max(needed, columnWidth(bean, title));
}

/**
 * Sizes columns by a list's first rows, so that nothing moves while scrolling. Other first rows, as after a sort,
 * widen only a column that was empty or whose values must not be cut off. The user's widths come first.
 */
export function useColumnWidths(
  columns: readonly ListColumn[],
  firstRows: readonly ShownRow[] | undefined,
  layout?: Layout,
): ColumnWidths {
  const [known] = useState(() => new Map<string, number>());
  return useMemo(() => {
    const own = layout?.widths;
    const sized = columns.map((column) => {
      const { path, bean, title } = column;
      const before = known.get(path) ?? 0;
      const isText = isStretchy(bean);
      const needed =
        !firstRows || (before && isText) ? before : Math.max(before, neededBy(column, firstRows));
      known.set(path, needed);
      const forTotal = layout && mayHaveTotal(column, layout) ? 40 : 0;
      const width = own?.[path] ?? Math.max(needed + forTotal, Math.min(240, widthOf(title)));
      return { width, stretches: isText && needed > 0 && !own?.[path] };
    });
    const sumOf = (some: typeof sized): number => some.reduce((sum, { width }) => sum + width, 0);
    const shared = sumOf(sized.filter(({ stretches }) => stretches));
    return {
      widths: sized.map(({ width, stretches }) => (stretches ? `${(100 * width) / shared}%` : width)),
      minWidth: sumOf(sized),
    };
  }, [columns, firstRows, layout, known]);
}
