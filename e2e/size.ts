import { gzipSync } from 'node:zlib';

export const budget = 150_000;

/** The demo also brings decimal.js, of 13 KB, and stores its seed. */
export const demoBudget = 170_000;

/** Starts counting. The function returned stops, and gives the gzipped size of the scripts loaded in between. */
export function countScripts(page) {
  const sizes = [];
  function count(response) {
    if (new URL(response.url()).pathname.endsWith('.js'))
      sizes.push(response.body().then((body) => gzipSync(body).length));
  }
  page.on('response', count);
  return async () => {
    page.off('response', count);
    return (await Promise.all(sizes)).reduce((sum, size) => sum + size, 0);
  };
}
