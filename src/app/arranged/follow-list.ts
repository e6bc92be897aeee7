/** Keeping a board or a tree up to date with its list. */
import type { ListPageModel } from '../lists/list-page-model.ts';

/** Calls back whenever the list has loaded anew, which it does for other criteria, other columns and changed records. */
export function followList({ records }: ListPageModel, onLoaded: () => void): () => void {
  const first = records.query;
  return records.state.subscribe(({ pages }, before) => {
    const isFirstAnswer = before.total === undefined && records.query === first;
    if (pages !== before.pages && !isFirstAnswer) onLoaded();
  });
}

/** Calls that come during a run share one more run after it. */
export function oneAtATime(run: () => Promise<void>): () => Promise<void> {
  let running = Promise.resolve();
  let next: Promise<void> | undefined;
  return () =>
    (next ??= running.then(() => {
      next = undefined;
      return (running = run());
    }));
}
