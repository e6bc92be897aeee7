/** Turns what a store holds into JSON that loses nothing, so that it can be kept and compared. */
import type { App, Store } from 'beanpath';
import * as domain from './domain.ts';
import { entities, records } from './records.ts';

/** `within` holds the objects on the way here, since references form circles. */
async function spelled(value: unknown, within: readonly unknown[] = []): Promise<unknown> {
  if (typeof value === 'bigint') return { bigint: String(value) };
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof Date) return { date: value.toISOString() };
  if (value instanceof URL) return { url: value.href };
  if (value instanceof File) {
    const bytes = new Uint8Array(await value.arrayBuffer()).join(' ');
    return { file: value.name, type: value.type, lastModified: value.lastModified, bytes };
  }
  if (within.includes(value)) return { stepsBack: within.length - within.indexOf(value) };
  const inner = (each: unknown): Promise<unknown> => spelled(each, [...within, value]);
  if (Array.isArray(value)) return Promise.all(value.map(inner));
  if (value instanceof Set) return { set: await inner([...value]) };
  if (value instanceof Map) return { map: await inner([...value]) };
  const result: Record<string, unknown> = {};
  // A build may shorten the names of classes, so they are told by what the domain exports them as.
  const type = Object.entries(domain).find(([, exported]) => exported === value.constructor);
  if (type) result.class = type[0];
  for (const [name, field] of Object.entries(value))
    if (field !== undefined) result[name] = await inner(field);
  return result;
}

export const expectedObjects = (): Promise<unknown> => spelled(Object.values(records()));

export async function loadedObjects(app: App): Promise<unknown> {
  return spelled(await Promise.all(entities.map((entity) => app.repository<object>(entity).find())));
}

/** Each record's key, version and label, and the history of all records, the deleted one too. */
export async function versionsAndHistory(store: Store): Promise<unknown> {
  const found = [];
  for (const table of Object.keys(records())) {
    for (const { key, version, label } of (await store.find(table, {})).rows)
      found.push({ table, key, version, label, history: await store.history({ table, key }) });
  }
  const deleted = await store.history({ table: 'Exhibit', key: 4 });
  const lastCommit = deleted[0] ? await store.history({ note: deleted[0].note.id }) : [];
  return spelled({ found, deleted, lastCommit });
}
