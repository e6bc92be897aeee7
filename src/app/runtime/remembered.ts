import { CurrentUser } from './current-user.ts';
import type { Runtime } from './runtime.ts';

/** One value that the browser keeps for this app and user. Where it may not, nothing is kept. */
export interface Remembered<T> {
  read(): T | undefined;
  write(value: T | undefined): void;
}

export function remembered<T>({ store, title, injector }: Runtime, ...names: string[]): Remembered<T> {
  const user = injector.root.services().get(CurrentUser);
  const key = ['beanpath.1', store.name ?? title, user.id, ...names].join(':');
  return {
    read() {
      try {
        return (JSON.parse(localStorage.getItem(key) ?? 'null') as T | null) ?? undefined;
      } catch {
        return undefined;
      }
    },
    write(value) {
      try {
        localStorage.removeItem(key);
        if (value !== undefined) localStorage.setItem(key, JSON.stringify(value));
      } catch {
        // Storage is blocked or full.
      }
    },
  };
}
