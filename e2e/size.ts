import { gzipSync } from 'node:zlib';

export const budget = 150_000;

/** Returns a function that gives the gzipped size of all scripts that a page has loaded since. */
export function countScripts(page) {
  const sizes = [];
  page.on('response', (response) => {
    if (new URL(response.url()).pathname.endsWith('.js'))
      sizes.push(response.body().then((body) => gzipSync(body).length));
  });
  return async () => (await Promise.all(sizes)).reduce((sum, size) => sum + size, 0);
}
