import { gzipSync } from 'node:zlib';
import { getMimeType } from 'hono/utils/mime';

const headers = {
  'content-security-policy':
    "default-src 'self'; img-src 'self' blob: data:; worker-src blob:; frame-ancestors 'self'; base-uri 'none'; form-action 'none'",
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'same-origin',
  vary: 'accept-encoding',
};

/** Serves built files from memory, by their exact address. Nothing on the disk can be reached through it. */
export function siteOf(files: ReadonlyMap<string, string | Uint8Array>): (request: Request) => Response {
  const packed = new Map([...files].map(([path, content]) => [path, gzipSync(content)]));
  return (request) => {
    const { pathname } = new URL(request.url);
    if (!files.has(pathname) || !['GET', 'HEAD'].includes(request.method))
      return new Response('Not found', { status: 404, headers });
    const isPacked = /\bgzip\b/.test(request.headers.get('accept-encoding') ?? '');
    return new Response((isPacked ? packed : files).get(pathname) as BodyInit, {
      headers: {
        ...headers,
        'content-type': getMimeType(pathname === '/' ? 'index.html' : pathname) ?? 'application/octet-stream',
        // Each name but the page's holds a hash of its content.
        'cache-control': pathname === '/' ? 'no-cache' : 'max-age=31536000, immutable',
        ...(isPacked && { 'content-encoding': 'gzip' }),
      },
    });
  };
}
