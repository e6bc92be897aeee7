import { useMemo } from 'react';
import { type App, runtimeOf } from '../../app/app.ts';
import type { Router } from '../../app/routes.ts';
import { Runtime } from '../../app/runtime.ts';
import { Screen } from '../../app/screen.ts';
import { browser } from './surroundings.ts';

/** A screen for an app or, without one, for plain objects. */
export function useNewScreen(app: App | undefined, router?: Router, locale?: string): Screen {
  return useMemo(
    () => new Screen(app ? runtimeOf(app) : new Runtime({ locale }, { isStandalone: true }), browser, router),
    [app, router, locale],
  );
}
