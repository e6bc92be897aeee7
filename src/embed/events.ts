import type { Screen } from '../app/screen/screen.ts';
import type { EventDetails, ScreenEvent } from '../app/work/events.ts';

/** The events that a panel dispatches on its host. They bubble. */
export type PanelEvents = {
  [Type in keyof EventDetails as `beanpath:${Type}`]: CustomEvent<EventDetails[Type]>;
};

declare global {
  // oxlint-disable-next-line typescript/no-empty-object-type -- merges into the DOM's own map
  interface GlobalEventHandlersEventMap extends PanelEvents {}
}

export function dispatch(host: Element, { type, ...detail }: ScreenEvent): void {
  host.dispatchEvent(new CustomEvent(`beanpath:${type}`, { detail, bubbles: true, composed: true }));
}

export function forwardEvents(screen: Screen, host: Element): () => void {
  let lastError: unknown;
  return screen.events.subscribe((event) => {
    // An error is explained anew each time that it is drawn.
    if (event.type === 'error' && event.error === lastError) return;
    if (event.type === 'error') lastError = event.error;
    // The host may answer by refreshing or unmounting, which must not happen in the middle of a render.
    queueMicrotask(() => dispatch(host, event));
  });
}
