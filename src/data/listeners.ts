export interface Listeners<T> {
  subscribe: (listener: (event: T) => void) => () => void;
  emit: (event: T) => void;
}

export function listeners<T = void>(): Listeners<T> {
  const subscribed = new Set<(event: T) => void>();
  return {
    subscribe(listener) {
      subscribed.add(listener);
      return () => void subscribed.delete(listener);
    },
    emit(event) {
      for (const listener of Array.from(subscribed)) listener(event);
    },
  };
}
