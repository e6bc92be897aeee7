import type { Context, MiddlewareHandler } from 'hono';
import { limits } from '../../app/remote/protocol.ts';
import { fromJson } from '../../data/records/json.ts';
import { HttpRefusal } from './fault.ts';

/** A browser says where a request comes from. A program that says nothing has no user's cookies to misuse. */
export function sameSiteOnly(origins: readonly string[]): MiddlewareHandler {
  return ({ req }, next) => {
    const [origin, site] = [req.header('origin'), req.header('sec-fetch-site')];
    const isOwn = site
      ? site === 'same-origin' || site === 'none'
      : !origin || (URL.canParse(origin) && new URL(origin).host === new URL(req.url).host);
    if (isOwn || req.method === 'GET' || origins.includes(origin ?? '')) return next();
    throw new HttpRefusal(403, 'Requests from other sites are refused.');
  };
}

/** A body that does not state its length is counted as it arrives. */
export function limitBody(bytes: number): MiddlewareHandler {
  function requireWithinLimit(size: number): void {
    if (size > bytes)
      throw new HttpRefusal(413, 'A request may have at most {limit} MB.', { limit: bytes / 1e6 });
  }
  return async ({ req }, next) => {
    const { url, method, headers, signal } = req.raw;
    if (headers.has('content-length') && !headers.has('transfer-encoding'))
      requireWithinLimit(Number(headers.get('content-length')));
    else if (req.raw.body) {
      const reader = req.raw.body.getReader();
      const chunks: Uint8Array[] = [];
      let size = 0;
      for (let read = await reader.read(); !read.done; read = await reader.read()) {
        size += read.value.length;
        requireWithinLimit(size);
        chunks.push(read.value);
      }
      // A host's request may be a look-alike, which `new Request(request)` cannot copy.
      req.raw = new Request(url, { method, headers, signal, body: Buffer.concat(chunks) });
    }
    await next();
  };
}

function isTooDeep(body: unknown): boolean {
  let level = [body];
  for (let depth = 0; level.length > 0; depth++) {
    if (depth > limits.nesting) return true;
    level = level.flatMap((value): unknown[] =>
      typeof value === 'object' && value !== null ? Object.values(value) : [],
    );
  }
  return false;
}

export async function bodyOf({ req }: Context): Promise<unknown> {
  // A form on another site cannot send this type.
  if (!req.header('content-type')?.startsWith('application/json'))
    throw new HttpRefusal(415, 'A request must be sent as application/json.');
  const text = await req.text();
  try {
    const body: unknown = JSON.parse(text || '{}');
    if (!isTooDeep(body)) return fromJson(body);
  } catch {
    throw new HttpRefusal(400, 'The request is not valid JSON.');
  }
  throw new HttpRefusal(400, 'A request may be nested at most {limit} levels deep.', {
    limit: limits.nesting,
  });
}
