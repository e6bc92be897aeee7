import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import path from 'node:path';

const signals = ['SIGINT', 'SIGTERM'] as const;

const stop = (signal: (typeof signals)[number]): never => process.exit(128 + constants.signals[signal]);

/** A folder that is gone when the process is, so that the user's own stays as it was. Until then, a signal ends the process at once. */
export function scratchFolder(): { path: string; remove(): void } {
  const folder = realpathSync(mkdtempSync(path.join(tmpdir(), 'beanpath-')));
  function remove(): void {
    rmSync(folder, { recursive: true, force: true });
    for (const signal of signals) process.off(signal, stop);
  }
  process.once('exit', remove);
  for (const signal of signals) process.once(signal, stop);
  return { path: folder, remove };
}
