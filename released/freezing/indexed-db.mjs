/** Copies an IndexedDB database to JSON and back, knowing nothing of beanpath. Both functions run in a page. */

export async function dumpDatabase(name) {
  const result = (request) =>
    new Promise((resolve, reject) => {
      request.onsuccess = () => resolve(request.result);
      request.onerror = () => reject(request.error);
    });
  async function tagged(value) {
    if (value === undefined) return { '@undefined': true };
    if (typeof value === 'bigint') return { '@bigint': String(value) };
    if (typeof value !== 'object' || value === null) return value;
    if (value instanceof Date) return { '@date': value.toISOString() };
    if (Array.isArray(value)) return Promise.all(value.map(tagged));
    if (value instanceof File) {
      const bytes = [...new Uint8Array(await value.arrayBuffer())];
      return { '@file': value.name, bytes, type: value.type, lastModified: value.lastModified };
    }
    if (value.constructor !== Object) throw new Error(`A ${value.constructor.name} has no tag yet.`);
    const fields = {};
    for (const [field, inner] of Object.entries(value)) fields[field] = await tagged(inner);
    return fields;
  }
  const database = await result(indexedDB.open(name));
  const stores = [];
  for (const storeName of database.objectStoreNames) {
    const store = database.transaction(storeName).objectStore(storeName);
    const indexes = [...store.indexNames].map((indexName) => {
      const { keyPath, multiEntry, unique } = store.index(indexName);
      return { name: indexName, keyPath, multiEntry, unique };
    });
    const [keys, values] = await Promise.all([result(store.getAllKeys()), result(store.getAll())]);
    const entries = await tagged(keys.map((key, index) => [key, values[index]]));
    const { keyPath, autoIncrement } = store;
    stores.push({ name: storeName, keyPath, autoIncrement, indexes, entries });
  }
  database.close();
  return { name, version: database.version, stores };
}

export function restoreDatabase(json) {
  const { name, version, stores } = JSON.parse(json);
  function untagged(value) {
    if (typeof value !== 'object' || value === null) return value;
    if (Array.isArray(value)) return value.map(untagged);
    if ('@undefined' in value) return undefined;
    if ('@bigint' in value) return BigInt(value['@bigint']);
    if ('@date' in value) return new Date(value['@date']);
    if ('@file' in value) return new File([new Uint8Array(value.bytes)], value['@file'], value);
    return Object.fromEntries(Object.entries(value).map(([field, inner]) => [field, untagged(inner)]));
  }
  const opening = indexedDB.open(name, version);
  opening.onupgradeneeded = () => {
    for (const { name, keyPath, autoIncrement, indexes, entries } of stores) {
      const store = opening.result.createObjectStore(name, { keyPath, autoIncrement });
      for (const index of indexes) store.createIndex(index.name, index.keyPath, index);
      for (const [key, value] of untagged(entries)) store.add(value, keyPath === null ? key : undefined);
    }
  };
  return new Promise((resolve, reject) => {
    opening.onsuccess = () => resolve(opening.result.close());
    opening.onerror = () => reject(opening.error);
  });
}
