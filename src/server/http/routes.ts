import { type Context as HonoContext, Hono } from 'hono';
import { routePath } from 'hono/route';
import type { Command, Subject } from '../../app/remote/protocol.ts';
import type { EntityType } from '../../data/catalog.ts';
import type { Query } from '../../data/query.ts';
import { fromJson, jsonText } from '../../data/records/json.ts';
import { type Language } from '../../model/text/language.ts';
import { type Key, keyText } from '../../model/values/record-key.ts';
import type { Database } from '../../stores/sql/database.ts';
import { findRows, getRows, historyOf } from '../reading/reads.ts';
import type { UserAccess } from '../reading/user-access.ts';
import { importAs } from '../writing/import-rows.ts';
import { once } from '../writing/once.ts';
import { answer, evaluate, runCommand, undoOwn } from '../writing/run-command.ts';
import type { Seals } from '../writing/seals.ts';
import type { Context } from '../writing/subject.ts';
import { HttpRefusal } from './fault.ts';
import { describeApi } from './openapi.ts';
import { bodyOf } from './request-guards.ts';
import { parse, requests } from './requests.ts';

export interface Environment {
  Variables: { access: UserAccess; language: Language };
}

type Call = HonoContext<Environment>;

const asJson = (call: Call, text: string): Response =>
  call.body(text, 200, { 'content-type': 'application/json' });

export const reply = async (call: Call, value: unknown): Promise<Response> =>
  asJson(call, await jsonText(value));

/** Requests about one record, or for one action that has no record, take turns. So none of them overwrites another. */
const turnOf = ({ subject: { entity, key, service, isStatic }, action }: Command): string | undefined =>
  key !== undefined
    ? `${entity}/${keyText(key)}`
    : (service ?? isStatic)
      ? `${service ?? entity}.${keyText(action ?? [])}`
      : undefined;

/** The routes that need a signed-in user. */
export function recordRoutes(database: Database, seals: Seals): Hono<Environment> {
  function withContext<T>(call: Call, work: (context: Context) => Promise<T>): Promise<T> {
    const { access } = call.var;
    const context = { access, seals, work: access.newWorkspace() };
    return context.work.scope.run(() => work(context));
  }
  async function write(
    call: Call,
    turn: string | undefined,
    work: (context: Context) => Promise<unknown>,
  ): Promise<Response> {
    const id = call.req.header('idempotency-key');
    const request = id && JSON.stringify([call.var.access.user.id, id, call.req.method, call.req.path]);
    return asJson(call, await once(database, request, turn, () => withContext(call, work)));
  }
  const run = (call: Call, command: Command): Promise<Response> =>
    write(call, turnOf(command), (context) => runCommand(command, context));

  const entityIn = (call: Call): EntityType => call.var.access.entity(call.req.param('entity'));
  function keyIn(call: Call): Key {
    // The router has decoded the key, but the commas within its parts must still be told from those between them.
    const steps = new URL(call.req.url).pathname.split('/');
    const key = call.var.access.runtime.catalog.parseKey(
      entityIn(call),
      steps[routePath(call).split('/').indexOf(':key')]!,
    );
    if (key === undefined) throw new HttpRefusal(404, 'There is no such record.');
    return key;
  }
  async function runOn(call: Call, subject: Subject): Promise<Response> {
    const { version, values, args } = parse(requests.edit, await bodyOf(call));
    const action = call.req
      .param('action')
      ?.split('.')
      .map((step) => (/^\d{1,9}$/.test(step) ? Number(step) : step));
    return run(call, { subject: { ...subject, entity: entityIn(call).name, version }, values, action, args });
  }
  function listQuery(call: Call, entity: EntityType): unknown {
    const { q, sort, filter, offset = '0', limit = '50' } = call.req.query();
    const { session } = call.var.access.newWorkspace();
    try {
      const { locale: _, ...query } = session.storeQuery(entity, {
        search: q,
        sort: sort?.split(',') ?? [],
        filter: fromJson(JSON.parse(filter ?? '{}')),
      } as Query);
      return { ...query, entity: entity.name, offset: Number(offset), limit: Number(limit) };
    } catch {
      // The query's own message would offer the names of private fields.
      throw new HttpRefusal(400, 'The sort or the filter is malformed, or names what is not stored.');
    }
  }
  function find(call: Call, body: unknown): Promise<Response> {
    const { entity, ...query } = parse(requests.find, body);
    return findRows(call.var.access, call.var.access.entity(entity), query).then((page) => reply(call, page));
  }

  return new Hono<Environment>()
    .post('/find', async (call) => find(call, await bodyOf(call)))
    .post('/get', async (call) => {
      const { entity, keys } = parse(requests.get, await bodyOf(call));
      const known = call.var.access.runtime.catalog.find(entity);
      return reply(call, known ? await getRows(call.var.access, known, keys) : []);
    })
    .post('/history', async (call) => {
      const { entity, key } = parse(requests.history, await bodyOf(call));
      return reply(call, await historyOf(call.var.access, call.var.access.entity(entity), key));
    })
    .post('/run', async (call) => run(call, parse(requests.run, await bodyOf(call))))
    .post('/evaluate', async (call) =>
      reply(
        call,
        await withContext(call, async (context) =>
          evaluate(parse(requests.run, await bodyOf(call)), context),
        ),
      ),
    )
    .post('/ask', async (call) =>
      reply(
        call,
        await withContext(call, async (context) => answer(parse(requests.ask, await bodyOf(call)), context)),
      ),
    )
    .post('/undo', async (call) => {
      const { id } = parse(requests.undo, await bodyOf(call));
      return write(call, undefined, (context) => undoOwn(id, context));
    })
    .post('/import', async (call) => {
      const request = parse(requests.import, await bodyOf(call));
      const work = (): Promise<unknown> => importAs(call.var.access, request, call.req.raw.signal);
      return request.commit ? write(call, undefined, work) : reply(call, await withContext(call, work));
    })
    .get('/openapi.json', (call) =>
      call.json(describeApi(call.var.access, call.req.path.slice(0, -'/openapi.json'.length))),
    )
    .get('/records/:entity', (call) => find(call, listQuery(call, entityIn(call))))
    .post('/records/:entity', (call) => runOn(call, {}))
    .post('/records/:entity/actions/:action', (call) => runOn(call, { isStatic: true }))
    .get('/records/:entity/:key', async (call) => {
      const [row] = await getRows(call.var.access, entityIn(call), [keyIn(call)]);
      if (!row) throw new HttpRefusal(404, 'There is no such record.');
      return reply(call, row);
    })
    .patch('/records/:entity/:key', (call) => runOn(call, { key: keyIn(call) }))
    .delete('/records/:entity/:key', (call) => {
      const version = call.req.query('version');
      return run(call, {
        subject: {
          entity: entityIn(call).name,
          key: keyIn(call),
          version: version === undefined ? undefined : Number(version),
        },
        remove: true,
      });
    })
    .get('/records/:entity/:key/history', async (call) =>
      reply(call, await historyOf(call.var.access, entityIn(call), keyIn(call))),
    )
    .post('/records/:entity/:key/actions/:action', (call) => runOn(call, { key: keyIn(call) }));
}
