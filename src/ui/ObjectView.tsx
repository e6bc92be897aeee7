import { type ReactNode, useMemo } from 'react';
import type { App } from '../app/app.ts';
import { formFor } from '../app/form-for.ts';
import { idOf } from '../app/identity.ts';
import { useScreen } from './contexts.ts';
import { FormPage } from './form/FormPage.tsx';
import { Frame } from './shell/Frame.tsx';
import { useNewScreen } from './shell/use-new-screen.ts';

export interface ObjectViewProps {
  object: object;
  /** Lets the object reach an app's services and records. An entity of the app is then edited as a draft. */
  app?: App;
  /** For a view without an app. By default the user's own. */
  locale?: string;
}

function ObjectPage({ object }: { object: object }): ReactNode {
  const screen = useScreen();
  const form = useMemo(() => formFor(object, screen.newWorkspace()), [screen, object]);
  return <FormPage key={idOf(form)} form={form} />;
}

/**
 * The form of any one object. Valid input is written straight to it.
 *
 * @example
 * <ObjectView object={settings} />
 */
export function ObjectView({ object, app, locale }: ObjectViewProps): ReactNode {
  const screen = useNewScreen(app, undefined, locale);
  return (
    <Frame key={idOf(screen)} screen={screen} fit="inline">
      <div className="bp-main">
        <ObjectPage object={object} />
      </div>
    </Frame>
  );
}
