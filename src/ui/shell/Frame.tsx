import { type ReactNode, useCallback, useEffect } from 'react';
import type { Screen } from '../../app/screen.ts';
import { ScreenContext, useScreen, useScreenState } from '../contexts.ts';
import { deferred } from '../deferred.tsx';
import { Failure, Loading } from '../Notice.tsx';
import { useLoaded } from '../use-loaded.ts';
import { ErrorBoundary } from './ErrorBoundary.tsx';
import { adoptStyles } from './styles.ts';
import { Toasts } from './Toasts.tsx';

const Dialogs = deferred(async () => (await import('../form/Dialogs.tsx')).Dialogs);

function Overlays(): ReactNode {
  return useScreenState(({ dialogs }) => dialogs.length > 0) ? <Dialogs /> : <Toasts />;
}

/** Shows its children once the app has started. */
function Started({ children }: { children: ReactNode }): ReactNode {
  const screen = useScreen();
  const { runtime } = screen;
  const { loading, error, retry } = useLoaded(useCallback(() => runtime.start(), [runtime]));
  if (error)
    return (
      <Failure title={screen.say('The app could not start')} text={screen.explain(error)} retry={retry} />
    );
  return loading && !runtime.isStandalone ? <Loading /> : children;
}

interface FrameProps {
  screen: Screen;
  /** `page` fills the window, `panel` a box of fixed height, and `inline` grows with its content. */
  fit: 'page' | 'panel' | 'inline';
  children: ReactNode;
}

/** What every view stands in: styles, the app's start, dialogs and messages. */
export function Frame({ screen, fit, children }: FrameProps): ReactNode {
  useEffect(() => screen.connect(), [screen]);
  useEffect(() => {
    const warn = (event: BeforeUnloadEvent): void => void (screen.hasUnsavedEdits && event.preventDefault());
    addEventListener('beforeunload', warn);
    return () => removeEventListener('beforeunload', warn);
  }, [screen]);
  return (
    <ScreenContext value={screen}>
      <div ref={adoptStyles} className="beanpath" part="root" data-fit={fit}>
        <ErrorBoundary screen={screen}>
          <Started>{children}</Started>
          <Overlays />
        </ErrorBoundary>
      </div>
    </ScreenContext>
  );
}
