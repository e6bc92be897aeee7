/** How records lie in IndexedDB. docs/storage.md describes this format; changing it needs a migration. */
import { type DBSchema, type IDBPDatabase, type IDBPObjectStore, openDB } from 'idb';
import { isOutdated, type Schema } from '../../data/records/upgrade.ts';
import type { Address, Revision, Row, Table } from '../../data/store.ts';
import { Refusal } from '../../model/text/language.ts';
import type { Key } from '../../model/values/record-key.ts';

/** The format version, kept as the database's version. All tables share one object store, so new entities need none. */
export const formatVersion = 1;

/** Requests are sent in batches, so that many of them do not block the page. */
export const batchSize = 250;

/** Reading more rows at once would block the page while they are unpacked. */
export const chunkSize = 2000;

export interface TableState {
  count: number;
  highestKey: number;
  /** Grows with each commit, which tells other tabs that their copy is out of date. */
  revision: number;
  schema?: Schema;
  /** The unique rules whose claims are among the rows' links, and the revision up to which that is so. */
  unique?: { rules: string; revision: number };
}

export interface Layout extends DBSchema {
  rows: { key: [string, IDBValidKey]; value: Row & { links: string[] }; indexes: { links: string } };
  tables: { key: string; value: TableState };
  history: { key: number; value: Revision & { record: string }; indexes: { record: string; note: string } };
}

export type Database = IDBPDatabase<Layout>;

export const emptyTable: TableState = { count: 0, highestKey: 0, revision: 0 };

/** Whether any commit has ever been made. */
export const hasHeldData = (states: TableState[]): boolean => states.some((state) => state.revision > 0);

export const rulesText = ({ unique = [] }: Table): string | undefined =>
  unique.length > 0 ? JSON.stringify(unique) : undefined;

/** The first release writes rows without claims, and gives itself away by leaving their revision behind. */
export const needsClaims = (state: TableState | undefined, table: Table): boolean =>
  Boolean(state?.revision) &&
  (state!.unique?.rules !== rulesText(table) || (state!.unique ?? state!).revision !== state!.revision);

export const needsUpgrade = (state: TableState | undefined, table: Table): boolean =>
  Boolean(state?.revision) && isOutdated(state!.schema ?? { version: 0, fields: [] }, table);

/** IndexedDB takes no bigint as a key, so it becomes text that sorts like the number. */
function nativeKey(key: Key): IDBValidKey {
  if (typeof key === 'object') return key.map(nativeKey);
  return typeof key === 'bigint' ? (key + 10n ** 40n).toString().padStart(41, '0') : key;
}

export const rowKey = ({ table, key }: Address): [string, IDBValidKey] => [table, nativeKey(key)];

/** All rows of a table, or those after a key. */
export function tableRange(table: string, after?: Key): IDBKeyRange {
  return IDBKeyRange.bound(
    after === undefined ? [table] : rowKey({ table, key: after }),
    [`${table}\0`],
    true,
    true,
  );
}

/** The order of `indexedDB.cmp`, which is slow, and so is asked only where the language's own order may differ. */
function compareKeys(a: Layout['rows']['key'], b: Layout['rows']['key']): number {
  if (a[0] === b[0] && typeof a[1] === typeof b[1] && typeof a[1] !== 'object') {
    if (a[1] < b[1]) return -1;
    if (a[1] > b[1]) return 1;
  }
  return indexedDB.cmp(a, b);
}

/** The rows at some keys. Where none lies in their range, as with new records, one request tells that. */
export async function rowsAt(
  store: Pick<IDBPObjectStore<Layout, ['rows'], 'rows'>, 'get' | 'getKey'>,
  keys: readonly Layout['rows']['key'][],
): Promise<(Row | undefined)[]> {
  if (keys.length > 50) {
    const outermost = (side: number): IDBValidKey =>
      keys.reduce((a, b) => (compareKeys(a, b) === side ? a : b));
    if (!(await store.getKey(IDBKeyRange.bound(outermost(-1), outermost(1))))) return [];
  }
  return Promise.all(keys.map((key) => store.get(key)));
}

export const withoutLinks = ({ key, version, label, data }: Row): Row => ({ key, version, label, data });

export function openDatabase(name: string, onClosed: () => void): Promise<Database> {
  return new Promise((resolve, reject) => {
    const opening = openDB<Layout>(name, formatVersion, {
      upgrade(database) {
        database.createObjectStore('rows').createIndex('links', 'links', { multiEntry: true });
        database.createObjectStore('tables');
        const history = database.createObjectStore('history', { autoIncrement: true });
        history.createIndex('record', 'record');
        history.createIndex('note', 'note.id');
      },
      blocked: () => reject(new Refusal('Another tab holds the data open. Close it and try again.')),
      // Another tab wants to upgrade or delete the database, and waits until this one lets go.
      blocking() {
        void opening.then((database) => database.close());
        onClosed();
      },
      terminated: onClosed,
    });
    opening.then((database) => {
      if (database.objectStoreNames.contains('rows')) return resolve(database);
      database.close();
      reject(
        new Error(`The IndexedDB database "${name}" belongs to something else. Give the store another name.`),
      );
    }, reject);
  });
}

/** Puts the browser's own errors into words for the user. */
export function explain(error: unknown): unknown {
  const texts: Record<string, string> = {
    QuotaExceededError: 'The browser has no room left for this data. Free some space and try again.',
    VersionError: 'This data was stored by a newer version of the app. Reload the page to get it.',
    SecurityError: 'The browser does not let this page store data. Allow site data and try again.',
  };
  const text = error instanceof DOMException ? texts[error.name] : undefined;
  return text ? new Refusal(text, undefined, { cause: error }) : error;
}
