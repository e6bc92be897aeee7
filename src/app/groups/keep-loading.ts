import type { Screen } from '../screen/screen.ts';

/**
 * Runs `load` now and after each change of the records, until the returned function is called. Changes can come
 * faster than answers, so a running load is finished first. `load` handles its own errors.
 */
export function keepLoading(screen: Screen, load: (signal: AbortSignal) => Promise<void>): () => void {
  const stopped = new AbortController();
  let isRunning = false;
  let isOutdated = false;
  async function run(): Promise<void> {
    isOutdated = true;
    if (isRunning) return;
    isRunning = true;
    while (isOutdated && !stopped.signal.aborted) {
      isOutdated = false;
      await load(stopped.signal);
    }
    isRunning = false;
  }
  const stops = [screen.runtime.store, screen.outdated].map((source) => source.subscribe(() => void run()));
  void run();
  return () => {
    stopped.abort();
    for (const stop of stops) stop();
  };
}
