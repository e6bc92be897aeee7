import { stampField, stampOf } from '../../data/records/stamp.ts';
import type { Runtime } from '../runtime/runtime.ts';

/** Fills in the `@Stored` values of each entity whose records were written without them, or before a migration. */
export async function fillStored(runtime: Runtime): Promise<void> {
  const { catalog, store } = runtime;
  for (const entity of catalog.entities.filter(({ computed }) => computed.length > 0)) {
    const [first] = (await store.find(entity.name, { limit: 1 })).rows;
    if (!first) continue;
    // A back end has no room for a stamp.
    const isFilled = store.basic
      ? entity.shape.computed.every(({ name }) => name in first.data)
      : first.data[stampField] === stampOf(entity);
    if (!isFilled) await (await import('./renew-stored.ts')).renewStored(runtime, entity);
  }
}
