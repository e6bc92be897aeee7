/** A value, or a promise of it where a rule is async. Synchronous rules keep their callers synchronous. */
export type Eventually<T> = T | Promise<T>;

export const isPromise = (value: unknown): value is Promise<unknown> =>
  typeof (value as { then?: unknown } | undefined)?.then === 'function';

export function andThen<T, R>(value: Eventually<T>, next: (value: T) => Eventually<R>): Eventually<R> {
  return isPromise(value) ? Promise.resolve(value).then(next) : next(value);
}

/** Like try and catch, for a throw and a rejection alike. */
export function orElse<T>(run: () => Eventually<T>, recover: (error: unknown) => T): Eventually<T> {
  try {
    const result = run();
    return isPromise(result) ? result.then(undefined, recover) : result;
  } catch (error) {
    return recover(error);
  }
}

export function allOf<T>(values: Eventually<T>[]): Eventually<T[]> {
  return values.some(isPromise) ? Promise.all(values) : (values as T[]);
}
