import type { ReactNode } from 'react';
import type { Toast } from '../../app/screen/screen-state.ts';
import { useScreen, useScreenState } from '../contexts.ts';
import { Button } from '../controls/Button.tsx';
import { Banner } from '../controls/Notice.tsx';
import { deferred } from '../deferred.tsx';

/** A message may be that the network is gone, and must show even then. */
function PlainCards({ toasts }: { toasts: readonly Toast[] }): ReactNode {
  const screen = useScreen();
  return toasts.map(({ id, message }) => (
    <Banner key={id}>
      {message} <Button onClick={() => screen.dismiss(id)}>{screen.say('Dismiss')}</Button>
    </Banner>
  ));
}

const Cards = deferred(() =>
  import('./ToastCards.tsx').then(
    ({ ToastCards }) => ToastCards,
    () => PlainCards,
  ),
);

/** The place for messages. A screen reader hears only what comes into a place that was there before. */
export function Toasts({ after = 0 }: { after?: number }): ReactNode {
  const toasts = useScreenState((state) => state.toasts).filter(({ id }) => id > after);
  const isWorking = useScreenState(({ progress }) => progress !== undefined);
  return (
    <div className="bp-toasts" role="status" aria-atomic="false">
      {(isWorking || toasts.length > 0) && <Cards toasts={toasts} />}
    </div>
  );
}
