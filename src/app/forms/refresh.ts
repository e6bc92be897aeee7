import type { Address } from '../../data/store.ts';
import type { Screen } from '../screen/screen.ts';
import { catchUp, catchUpWork } from './draft-sync.ts';
import { Draft } from './draft.ts';
import type { Form } from './form.ts';
import { displaysOn } from './object-display.ts';

/** Shows changes that were made to objects or to the store behind a screen's back. */
export function refresh(screen: Screen): void {
  screen.outdated.emit();
  for (const form of displaysOn(screen)) {
    form.work.changed.emit();
    if (form instanceof Draft) catchUp(form).catch(screen.fail);
  }
}

/** In milliseconds. A busy store would otherwise keep a page's figures in constant work. */
const pause = 1000;

/** Has a page that is no record ask its getters again when the store changes, until the returned function is called. */
export function followStoreOnPage({ work, status }: Form): () => void {
  let waiting: Address[] | undefined = [];
  let isRunning = false;
  let isStopped = false;
  const isIdle = (): boolean => !status.getState().busy && !work.isActing;
  // An open draft brings the records up to date itself, and must learn of its conflicts.
  const mayApply = (): boolean => isIdle() && work.drafts.size === 0;
  async function renew(): Promise<void> {
    isRunning = true;
    while (!isStopped && waiting?.length !== 0) {
      if (isIdle()) {
        const changed = waiting;
        waiting = [];
        // Where the store is out of reach, the getters say so.
        await catchUpWork(work, [], { changed, mayApply }).catch(() => undefined);
        work.changed.emit();
      }
      await new Promise((resolve) => setTimeout(resolve, pause));
    }
    isRunning = false;
  }
  const unsubscribe = work.runtime.store.subscribe((changed) => {
    waiting = waiting && changed && [...waiting, ...changed];
    if (!isRunning) void renew();
  });
  return () => {
    isStopped = true;
    unsubscribe();
  };
}
