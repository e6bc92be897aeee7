/** A client of the HTTP API, which uses every route of the release. */
import type { Server } from 'beanpath/server';

export const account = {
  email: 'curator@example.com',
  password: 'only for these tests',
  name: 'Curator',
  roles: ['curator'],
};

export type Send = (request: string, body?: object, headers?: Record<string, string>) => Promise<Response>;

/** Sends requests such as `GET /session`, and keeps the cookie as a browser would. */
export function clientOf(server: Server): Send {
  let cookie = '';
  return async (request, body, more) => {
    const [method, path] = request.split(' ');
    const headers = { 'content-type': 'application/json', cookie, ...more };
    const init = { method, headers, body: body && JSON.stringify(body) };
    const response = await server.fetch(new Request(`http://localhost/api${path}`, init));
    cookie = response.headers.getSetCookie()[0]?.split(';')[0] ?? cookie;
    return response;
  };
}

export const signIn = (send: Send): Promise<Response> =>
  send('POST /sign-in', { email: account.email, password: account.password });

/** Leaves out the wording of refusals, the random id of a commit, and what only the admin's own page reads. */
function steady(name: string, value: unknown): unknown {
  if (name === '$view') return undefined;
  if (name === 'error') return { ...(value as object), message: undefined };
  return name === 'receipt' ? { ...(value as object), id: undefined } : value;
}

/** The replies of a server on the frozen records, by a name for each request. */
export async function callEveryRoute(send: Send): Promise<Record<string, unknown>> {
  const replies: Record<string, unknown> = {};
  async function call(name: string, ...request: Parameters<Send>): Promise<string> {
    const response = await send(...request);
    const text = await response.text();
    replies[`${request[0]} (${name})`] = { status: response.status, body: JSON.parse(text, steady) };
    return text;
  }
  const sundial = { entity: 'Exhibit', key: 3 };

  await call('open to all', 'GET /health');
  await call('signed out', 'GET /session');
  await call('wrong password', 'POST /sign-in', { email: account.email, password: 'not the password' });
  await call('right password', 'POST /sign-in', { email: account.email, password: account.password });
  await call('signed in', 'GET /session');

  await call('all', 'GET /records/Crate');
  await call('search', 'GET /records/Loan?q=town');
  await call('window', 'GET /records/Loan?sort=-day&offset=1&limit=1');
  await call('filter', 'GET /records/Loan?filter={"borrower":"School"}');
  await call('every kind of value', 'GET /records/Exhibit/1');
  await call('text key', 'GET /records/Room/a%2Cb%2F50%25');
  await call('composite key', 'GET /records/Loan/2,2024-01-02');
  await call('missing', 'GET /records/Exhibit/4');
  await call('history', 'GET /records/Room/a%2Cb%2F50%25/history');

  await call('insert', 'POST /records/Room', { values: { code: 'attic', name: 'Attic', next: 'cellar' } });
  await call('update', 'PATCH /records/Room/attic', { version: 1, values: { name: 'Loft' } });
  await call('stale', 'PATCH /records/Room/attic', { version: 1, values: { name: 'Late' } });
  await call('invalid', 'PATCH /records/Exhibit/3', { values: { weight: -1 } });
  await call('stale', 'DELETE /records/Room/attic?version=1');
  await call('delete', 'DELETE /records/Room/attic?version=2');
  await call('in use', 'DELETE /records/Room/cellar');
  for (const name of ['action', 'repeated'])
    await call(name, 'POST /records/Exhibit/3/actions/inspect', { args: {} }, { 'idempotency-key': 'once' });
  await call('static action', 'POST /records/Exhibit/actions/census', {});

  const filter = [{ path: ['borrower'], test: 'contains', value: 'o' }];
  const sort = [{ path: ['day'], descending: true }];
  const search = { text: 'l', paths: [['borrower']] };
  await call('query', 'POST /find', { entity: 'Loan', filter, search, sort, offset: 0, limit: 1 });
  await call('keys', 'POST /get', { entity: 'Room', keys: ['cellar'] });
  await call('history', 'POST /history', { entity: 'Room', key: 'cellar' });
  await call('verdicts', 'POST /evaluate', { subject: sundial, values: { weight: 2 } });
  await call('rule', 'POST /ask', { subject: sundial, at: ['weight'], rule: 'validate', value: -1 });
  const saved = await call('save', 'POST /run', { subject: sundial, values: { name: 'Dial' } });
  await call('undo', 'POST /undo', { id: (JSON.parse(saved) as { receipt: { id: string } }).receipt.id });
  const rows = [{ number: 1, values: { code: 'yard', name: 'Yard' } }];
  await call('import', 'POST /import', { target: 'Room', commit: true, rows });

  const events = await send('GET /events');
  replies['GET /events'] = { status: events.status, type: events.headers.get('content-type') };
  await events.body?.cancel();
  const { paths } = (await (await send('GET /openapi.json')).json()) as { paths: Record<string, object> };
  for (const [path, methods] of Object.entries(paths))
    for (const method of Object.keys(methods).filter((name) => name !== 'parameters'))
      replies[`GET /openapi.json (${method} ${path})`] = 'described';

  await call('sign out', 'POST /sign-out', {});
  await call('signed out again', 'GET /session');
  return replies;
}
