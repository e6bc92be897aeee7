import type { Store } from '../../data/store.ts';
import { Refusal } from '../../model/text/language.ts';

type Release = () => void;

const waitMilliseconds = 60_000;

/** The end of the queue for each name, where the browser keeps none. */
const lastIn = new WeakMap<Store, Map<string, Promise<void>>>();

function inPage(store: Store, name: string, hold: () => Promise<void>): Promise<void> {
  const queues = lastIn.get(store) ?? new Map<string, Promise<void>>();
  const last = (queues.get(name) ?? Promise.resolve()).then(hold).then(() => {
    if (queues.get(name) === last) queues.delete(name);
  });
  lastIn.set(store, queues.set(name, last));
  return last;
}

/**
 * Waits for a lock that all tabs on a store share, for a minute at most. A store without a name is this page's
 * alone, and a page that is served over plain HTTP has no Web Locks.
 */
export function lock(store: Store, name: string): Promise<Release> {
  return new Promise((resolve, reject) => {
    let isLate = false;
    const timer = setTimeout(() => {
      isLate = true;
      reject(new Refusal('The data is in use by someone else just now. Try again.'));
    }, waitMilliseconds);
    async function hold(): Promise<void> {
      clearTimeout(timer);
      if (!isLate) await new Promise<void>((release) => resolve(release));
    }
    const locks = store.name === undefined ? undefined : globalThis.navigator?.locks;
    // A sandboxed frame has the API, and refuses its use.
    if (locks) locks.request(`beanpath:${store.name}:${name}`, hold).catch(() => inPage(store, name, hold));
    else void inPage(store, name, hold);
  });
}
