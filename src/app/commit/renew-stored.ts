import type { EntityType } from '../../data/catalog.ts';
import { ComputingEncoder } from '../../data/records/computed.ts';
import { stampField, stampOf } from '../../data/records/stamp.ts';
import { fieldOf, pick, sameStored } from '../../data/records/stored-values.ts';
import { type Change, ConflictError, type Data, type Row } from '../../data/store.ts';
import { ownTurnsOf } from '../../data/turns/turns.ts';
import type { Runtime } from '../runtime/runtime.ts';
import { Workspace } from '../work/workspace.ts';

const pageSize = 1000;

/** The changes to those of some rows whose `@Stored` values are not what their getters now give. */
async function renewals(runtime: Runtime, entity: EntityType, rows: readonly Row[]): Promise<Change[]> {
  const { session, scope } = new Workspace(runtime);
  const { store, logs } = runtime;
  const table = entity.name;
  const objects = await session.load(rows.map((row) => ({ table, row })));
  const names = [...new Set(entity.computed.map((path) => path.split('.')[0]!))];
  const stamp: Data = store.basic ? {} : { [stampField]: stampOf(entity) };
  // Other stores know no way to write a field but as an update.
  const isQuiet = (runtime.options.store ?? store).aggregate !== undefined;
  const failures: unknown[] = [];
  const encoder = new ComputingEncoder(
    (record) => session.keys.of(record),
    (error) => failures.push(error),
  );
  const changes = rows.flatMap(({ key, version, label, data: old }, index): Change[] => {
    const all = scope.run(() => encoder.fields(objects[index]!, entity.shape));
    const data = { ...pick(all, names), ...stamp };
    const isSame = (name: string): boolean =>
      sameStored(fieldOf(old, name), fieldOf(data, name)) && !(store.basic && !(name in old));
    if (Object.keys(data).every(isSame)) return [];
    return [{ type: isQuiet ? 'relabel' : 'update', table, key, version, label, data }];
  });
  if (failures.length > 0)
    logs.own.warn(`A @Stored getter of ${table} threw, so ${failures.length} values are empty:`, failures[0]);
  return changes;
}

async function renewPage(runtime: Runtime, entity: EntityType, offset: number): Promise<void> {
  const { store } = runtime;
  for (let attempt = 1; ; attempt++) {
    const { rows } = await store.find(entity.name, { offset, limit: pageSize });
    const changes = await renewals(runtime, entity, rows);
    try {
      if (changes.length > 0) await store.commit({ changes });
      return;
    } catch (error) {
      if (!(error instanceof ConflictError) || attempt === 5) throw error;
    }
  }
}

/**
 * Writes the `@Stored` values of all records, a page at a time. The first row comes last, so that a start can tell by
 * it alone whether this has been finished. Processes that do it at once write the same.
 */
export async function renewStored(runtime: Runtime, entity: EntityType): Promise<void> {
  if (entity.computed.length === 0) return;
  const { store } = runtime;
  const { total } = await store.find(entity.name, { limit: 1 });
  for (let page = Math.ceil(total / pageSize) - 1; page >= 0; page--) {
    await renewPage(runtime, entity, page * pageSize);
    ownTurnsOf(store)?.progress();
  }
}
