import { type ReactNode, useMemo } from 'react';
import type { App } from '../app/app.ts';
import { idOf } from '../app/identity.ts';
import { hashRouter, type Router } from '../app/routes.ts';
import type { Customization } from './customization.ts';
import { Frame } from './shell/Frame.tsx';
import { Navigation } from './shell/Navigation.tsx';
import { Page } from './shell/Page.tsx';
import { useNewScreen } from './shell/use-new-screen.ts';

export interface AdminProps extends Customization {
  app: App;
  /** With a router of your own, the admin fills its box and leaves the window's address and title alone. */
  router?: Router;
}

/**
 * The whole admin UI of an app. It starts the app and brings its own styles.
 *
 * @example
 * createRoot(root).render(<Admin app={app} />);
 */
export function Admin({ app, router, ...customization }: AdminProps): ReactNode {
  const screen = useNewScreen(
    app,
    useMemo(() => router ?? hashRouter(), [router]),
  );
  const Main = router ? 'div' : 'main';
  return (
    <Frame key={idOf(screen)} screen={screen} fit={router ? 'panel' : 'page'} {...customization}>
      <div className="bp-shell">
        <Navigation />
        <Main className="bp-main">
          <Page />
        </Main>
      </div>
    </Frame>
  );
}
