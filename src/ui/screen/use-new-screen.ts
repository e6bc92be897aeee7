import { useMemo, useState } from 'react';
import { type App, runtimeOf } from '../../app/app.ts';
import { createRuntime } from '../../app/create-runtime.ts';
import type { AppOptions } from '../../app/runtime/app-options.ts';
import type { Router } from '../../app/screen/routes.ts';
import { Screen } from '../../app/screen/screen.ts';
import { browser } from './surroundings.ts';

/** A screen for an app or, without one, for plain objects. */
export function useNewScreen(
  app: App | undefined,
  router?: Router,
  { locale, translations }: Pick<AppOptions, 'locale' | 'translations'> = {},
): Screen {
  // Translations are often written inline, and a new object of them must not drop what is being typed.
  const [firstTranslations] = useState(translations);
  return useMemo(
    () =>
      new Screen(
        app
          ? runtimeOf(app)
          : createRuntime({ locale, translations: firstTranslations }, { isStandalone: true }),
        browser,
        router,
      ),
    [app, router, locale, firstTranslations],
  );
}
