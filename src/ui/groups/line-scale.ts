import type { RowWindow } from '../controls/use-row-window.ts';

/** Lets a window over rows of one height serve a list whose headings are lower, as they are among cards. */
export interface LineScale {
  /** The height of all lines, in rows. */
  length: number;
  /** The lines that fill a window of such rows. */
  linesIn(window: RowWindow): RowWindow;
}

/** `headings` are those among the `count` lines, in order. */
export function lineScale(
  headings: readonly number[],
  count: number,
  rowHeight: number,
  headingHeight: number,
): LineScale {
  const saved = 1 - headingHeight / rowHeight;
  /** In rows. */
  const topOf = (line: number): number => line - saved * (headings.findLastIndex((each) => each < line) + 1);
  /** The last line that starts at or above a place. */
  function lineAt(place: number): number {
    let [low, high] = [0, count];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (topOf(middle) <= place) low = middle;
      else high = middle - 1;
    }
    return low;
  }
  return {
    length: topOf(count),
    linesIn(window) {
      const [start, last] = [lineAt(window.start), lineAt(window.end)];
      const end = topOf(last) < window.end ? Math.min(count, last + 1) : last;
      return {
        start,
        end,
        before: Math.max(0, window.before - (window.start - topOf(start)) * rowHeight),
        after: Math.max(0, window.after - (topOf(end) - window.end) * rowHeight),
        scrollTo: (line) => window.scrollTo(topOf(line)),
      };
    },
  };
}
