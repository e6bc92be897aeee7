/** An admin without accounts is for its own page alone, in the hands of the user who started it. */
import type { IncomingMessage, ServerResponse } from 'node:http';
import { isOwnConnection } from './connection-owner.ts';

/** Another site cannot show the replies, load them as scripts or images, or keep a hold on the window. */
const headers = new Map([
  ['x-frame-options', 'SAMEORIGIN'],
  ['cross-origin-resource-policy', 'same-origin'],
  ['cross-origin-opener-policy', 'same-origin'],
]);

async function refusalOf({ headers: given, socket }: IncomingMessage): Promise<string | undefined> {
  const { host = '', origin, 'sec-fetch-site': site = 'none' } = given;
  // Any site can point a name of its own at this machine. The port may be that of a tunnel.
  if (!/^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i.test(host))
    return 'This admin answers only at 127.0.0.1 and localhost.';
  // Another port of this machine is the same site, but not the same origin.
  if ((site !== 'none' && site !== 'same-origin') || (origin !== undefined && origin !== `http://${host}`))
    return 'Requests from other sites are refused. To open this admin, enter its address in the address bar.';
  if (!(await isOwnConnection(socket))) return 'This admin answers only the user who started it.';
  return undefined;
}

export async function admitLocal(request: IncomingMessage, response: ServerResponse): Promise<boolean> {
  response.setHeaders(headers);
  const refusal = await refusalOf(request);
  if (refusal !== undefined)
    response.writeHead(403, { 'content-type': 'text/plain', 'cache-control': 'no-store' }).end(refusal);
  return refusal === undefined;
}
