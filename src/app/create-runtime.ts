import { localBackend } from './local/local-backend.ts';
import type { AppOptions } from './runtime/app-options.ts';
import { Runtime, type RuntimeSetup } from './runtime/runtime.ts';
import { provideBuiltIns } from './work/built-in-providers.ts';
import { openWorkshop, Workspace } from './work/workspace.ts';

/** Puts the layers together: a runtime whose work goes to the server behind its store, or else is done here. */
export function createRuntime(options: AppOptions, setup: RuntimeSetup = {}): Runtime {
  return new Runtime(options, setup, {
    provide(runtime) {
      openWorkshop(runtime, localBackend);
      provideBuiltIns(runtime);
    },
    async fillStored(runtime) {
      if (runtime.catalog.entities.some(({ computed }) => computed.length > 0))
        await (await import('./commit/fill-stored.ts')).fillStored(runtime);
    },
    async storeSeed(runtime, objects) {
      const { session } = new Workspace(runtime);
      const { commitPending, pendingIn } = await import('../data/session/pending.ts');
      await commitPending(session, await pendingIn(session, objects), { onlyIfNew: true });
    },
  });
}
