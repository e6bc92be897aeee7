import type { Runtime } from '../app/runtime/runtime.ts';
import type { Injector } from '../context/injector.ts';
import { currentScope } from '../context/scope.ts';
import { Carried } from '../stores/sql/turns/carried.ts';

const running = new Carried<Runtime>();
const served = new WeakMap<Injector, Runtime>();
let isCatching = false;

function runtimeOfCaller(): Runtime | undefined {
  const scope = currentScope();
  return running.getStore() ?? (scope && served.get(scope.injector));
}

/**
 * Logs an error that an app's own promises and timers leave unhandled, which would otherwise end the process.
 * A listener would not do: it would silence the host's errors too, and the host's listeners would hear the app's.
 */
export function catchStrayErrors(runtime: Runtime): void {
  served.set(runtime.injector, runtime);
  if (isCatching) return;
  isCatching = true;
  const emit = process.emit.bind(process) as (event: string | symbol, ...details: unknown[]) => boolean;
  process.emit = ((event: string | symbol, ...details: unknown[]): boolean => {
    const owner =
      event === 'unhandledRejection' || event === 'uncaughtException' ? runtimeOfCaller() : undefined;
    if (!owner) return emit(event, ...details);
    owner.logs.report(details[0], true);
    return true;
  }) as typeof process.emit;
}

/** Runs code as the app's own, with all that it starts. */
export const asCodeOf = <T>(runtime: Runtime, run: () => T): T => running.run(runtime, run);
