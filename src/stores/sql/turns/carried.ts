import { AsyncLocalStorage } from 'node:async_hooks';

const storage = new AsyncLocalStorage<ReadonlyMap<object, unknown>>();

/** A value that follows code across `await` in Node. All share one storage, since each storage slows every promise. */
export class Carried<T> {
  getStore(): T | undefined {
    return storage.getStore()?.get(this) as T | undefined;
  }

  run<Result>(value: T, work: () => Result): Result {
    if (this.getStore() === value) return work();
    return storage.run(new Map(storage.getStore()).set(this, value), work);
  }
}
