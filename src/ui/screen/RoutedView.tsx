import type { ReactNode } from 'react';
import { idOf } from '../../app/forms/identity.ts';
import { Frame, type FrameProps } from './Frame.tsx';
import { Navigation } from './Navigation.tsx';
import { Page } from './Page.tsx';

/** The page that a screen's router names, with or without the navigation beside it. */
export function RoutedView({
  hasNavigation,
  ...frame
}: Omit<FrameProps, 'children'> & { hasNavigation?: boolean }): ReactNode {
  const Main = frame.fit === 'page' ? 'main' : 'div';
  return (
    <Frame key={idOf(frame.screen)} {...frame}>
      <div className="bp-shell">
        {hasNavigation && <Navigation />}
        <Main className="bp-main">
          <Page />
        </Main>
      </div>
    </Frame>
  );
}
