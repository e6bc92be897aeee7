import Papa from 'papaparse';
import './stage.js';

window.prepare = () => {};

/** Parses a file, and puts its rows into IndexedDB in one transaction. Resolves with how many it then holds. */
window.importByHand = async (file) => {
  const { data } = Papa.parse(await file.text(), { header: true, dynamicTyping: true, skipEmptyLines: true });
  const opening = indexedDB.open('by-hand');
  opening.onupgradeneeded = () => opening.result.createObjectStore('products', { keyPath: 'id' });
  await new Promise((resolve) => (opening.onsuccess = resolve));
  const transaction = opening.result.transaction('products', 'readwrite');
  const products = transaction.objectStore('products');
  for (const row of data) products.put(row);
  const count = products.count();
  await new Promise((resolve) => (transaction.oncomplete = resolve));
  return count.result;
};
