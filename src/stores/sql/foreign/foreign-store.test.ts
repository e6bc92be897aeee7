import { createApp, Entity, Property, Roles, Stored } from 'beanpath';
import { sqlStore } from 'beanpath/server';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { temporaryDatabases } from '../../../server/fixtures/databases.ts';
import * as domain from './fixtures/odd-domain.ts';
import { loadOddities } from './fixtures/oddities.ts';
import { runOn } from './fixtures/samples.ts';
import { visit } from './fixtures/visit.ts';

const databases = temporaryDatabases();
afterAll(() => databases.stop());

const { City, Country, LineItem, Remark, Task, Tenant, User } = domain;

describe.each(['sqlite', 'postgres'])('%s', (kind) => {
  const open = async () => visit(await loadOddities(databases, kind), domain.common);
  const names = (records) =>
    records.map((record) => record.name ?? record.firstName ?? record.summary ?? record.text);

  test('reads references of every kind, lists and labels', async () => {
    const { read, labels } = await open();
    expect((await read('City/2')).data).toEqual({ id: 2, name: 'Kyoto', country: 2 });
    expect((await read('Task/1')).data).toMatchObject({ project: [1, 2], worker: [1, 'a'], state: 'open' });
    expect((await read('Task/2')).data.worker).toBeNull();
    expect(await read('User/2')).toMatchObject({
      label: 'Alan Turing',
      data: { mentor: 1, tags: [1], follows: [1] },
    });
    expect((await read('Paper/1')).data.day).toBe('2025-03-30');
    expect((await read('Holiday/2025-03-30')).label).toBe('Clocks change');
    expect((await read('LineItem/1')).data).toMatchObject({
      price: '9.95',
      total: '19.9',
      isGift: false,
      createdAt: '2025-03-30T02:30:00.123456',
    });
    expect(await labels('Worker', { sort: [{ path: [] }] })).toEqual([
      'Abe of Globex',
      'Ann of Acme',
      'Bea of Globex',
    ]);
  });

  test('searches, filters, sorts and sums', async () => {
    const { app, sql } = await open();
    await sql("update cities set name = 'Łódź' where id = 3");
    const find = async (type, query) => names(await app.repository(type).find(query));
    expect(await find(City, { search: 'LODZ' })).toEqual(['Łódź']);
    expect(await find(City, { search: 'japan' })).toEqual(['Kyoto']);
    expect(await find(City, { sort: '-country' })).toEqual(['Kyoto', 'Bonn', 'Łódź']);
    expect(await find(City, { search: '99999999999999999999' })).toEqual([]);
    expect(await find(User, { search: 'n tur' })).toEqual(['Alan']);
    expect(await find(User, { words: 'poetry' })).toEqual(['Ada']);
    expect(await find(User, { filter: { 'city.country.name': 'Japan' } })).toEqual(['Alan']);
    expect(await find(User, { filter: { follows: { empty: true } } })).toEqual(['Ada']);
    expect(await find(Task, { search: 'ann of acme' })).toEqual(['Forge']);
    expect(await find(Task, { filter: { hours: { gt: 2.5 } } })).toEqual(['Forge']);
    expect(await find(Country, { sort: '-cityCount', filter: { cityCount: { gte: 1 } } })).toEqual([
      'Germany',
      'Japan',
    ]);
    expect(
      await app
        .repository(Task)
        .aggregate({ by: ['project.tenant.name'], values: { hours: { sum: 'hours' } } }),
    ).toEqual([
      { by: ['Acme'], hours: 3 },
      { by: ['Globex'], hours: 0 },
    ]);
    const [month] = await app
      .repository(LineItem)
      .aggregate({ by: ['createdAt:month'], values: { total: { sum: 'total' } } });
    expect([month.by, String(month.total)]).toEqual([['2025-03'], '19.9']);
    expect(await app.repository(LineItem).count({ filter: { createdAt: { gt: '2025-03-30T02:30' } } })).toBe(
      1,
    );
  });

  test('sorts by the index of a column, either way', async () => {
    const location = await loadOddities(databases, kind);
    await runOn(
      location,
      `create index by_hours on task (hours);
      with recursive numbers (n) as (select 1 union all select n + 1 from numbers where n < 5000)
      insert into task (tenant_id, project_number, summary, hours) select 1, 1, 'More', n from numbers; analyze`,
    );
    const { store, statements, sql } = await visit(location, domain.common);
    for (const descending of [false, true]) {
      statements.length = 0;
      await store.find('Task', { sort: [{ path: ['hours'], descending }], limit: 50 });
      const statement = statements[0].replace(/limit \S+ offset (\?|\$2)/, 'limit 50');
      const plan = await sql(`explain ${kind === 'sqlite' ? 'query plan' : ''} ${statement}`);
      expect(plan.join()).toContain('by_hours');
    }
  });

  test('writes only the changed columns and pairs', async () => {
    const { edit, sql, statements } = await open();
    expect((await edit('User/1', { firstName: 'Augusta', tags: [2, 3] })).body.record.label).toBe(
      'Augusta Byron',
    );
    expect(statements.filter((text) => text.startsWith('update'))).toEqual([
      expect.stringMatching(/set "first_name" = \S+ where/),
    ]);
    expect(await sql('select id, tag_id from user_tags where user_id = 1 order by 1')).toEqual([
      [2, 2],
      [4, 3],
    ]);
    await edit('City/3', { country: 1 });
    expect(await sql('select country_code from cities where id = 3')).toEqual([['DE']]);
  });

  test('lets the database assign keys, defaults and generated columns', async () => {
    const { send, app, sql } = await open();
    const { record } = (await send('POST /records/LineItem', { values: { quantity: 3, price: '1.5' } })).body;
    expect(record).toMatchObject({
      key: 2,
      data: { total: '4.5', createdAt: expect.stringMatching(/^2\d{3}-.*T/) },
    });
    const [one, other] = ['One', 'Other'].map((name) =>
      Object.assign(new User(), { firstName: name, lastName: 'Twin' }),
    );
    Object.assign(one, { mentor: other, follows: [other] });
    other.mentor = one;
    await app.repository(User).save(one);
    expect([one.id, other.id].toSorted()).toEqual([3, 4]);
    expect(
      await sql(
        `select mentor_id, followed_id from users, follows where id = ${one.id} and follower_id = id`,
      ),
    ).toEqual([[other.id, other.id]]);
    other.lastName = 'Again';
    await app.repository(User).save(other);
  });

  test('references that share a column must agree', async () => {
    const { edit, sql } = await open();
    expect((await edit('Task/1', { worker: [2, 'a'] })).body.error).toMatchObject({
      type: 'invalid',
      path: 'worker',
    });
    expect((await edit('Task/1', { project: [2, 1], worker: [2, 'b'] })).status).toBe(200);
    expect((await edit('Task/1', { worker: null })).status).toBe(200);
    expect(await sql('select tenant_id, project_number, worker_badge from task where id = 1')).toEqual([
      [2, 1, null],
    ]);
  });

  test("notices the other application's edit as a conflict", async () => {
    const { read, edit, sql } = await open();
    for (const change of [
      "update users set last_name = 'King' where id = 1",
      'delete from user_tags where id = 1',
    ]) {
      const { version } = await read('User/1');
      await sql(change);
      expect((await edit('User/1', { firstName: 'A' }, version)).body.error).toMatchObject({
        type: 'conflict',
        reason: 'changed',
      });
    }
    expect((await edit('User/1', { firstName: 'A' }, (await read('User/1')).version)).status).toBe(200);
  });

  test("gives the database's refusals at their fields", async () => {
    const { edit, send } = await open();
    expect((await edit('Task/1', { hours: -1 })).body.error).toMatchObject({
      path: 'hours',
      reason: expect.stringContaining('hours_are_positive'),
    });
    const twin = { reason: 'Another record already has this value' };
    expect((await edit('Tag/1', { label: 'poetry' })).body.error).toMatchObject({ path: 'label', ...twin });
    expect((await edit('Country/1', { code: 'jp' })).body.error).toMatchObject({ path: 'code', ...twin });
    // The database would delete the pairs unasked.
    expect((await send('DELETE /records/Tag/1')).body.error).toMatchObject({
      type: 'inUse',
      referrers: { User: 2 },
    });
    await edit('User/2', { mentor: null, follows: [] });
    // No class knows of memberships.
    expect((await send('DELETE /records/User/1')).body.error.type).toBe('inUse');
  });

  test('keeps history, and an undo brings back what the class does not know', async () => {
    const { edit, send, sql } = await open();
    const undo = async ({ body }) =>
      expect((await send('POST /undo', { id: body.receipt.id })).body).toEqual({});
    await sql("update users set api_key = 'secret' where id = 2");
    const all = async () => [
      await sql('select * from users order by id'),
      await sql('select * from follows'),
    ];
    const before = await all();
    await undo(await edit('User/2', { lastName: 'Church', follows: [] }));
    await undo(await send('DELETE /records/User/2'));
    expect(await all()).toEqual(before);
    const { body: history } = await send('GET /records/User/2/history');
    expect(history.map(({ type }) => type)).toEqual(['insert', 'delete', 'update', 'update']);
    expect(JSON.stringify(history)).not.toMatch(/secret|x2/);
  });

  test('lists a table without a key and a view, and changes neither', async () => {
    const { send, edit, read } = await open();
    const { rows, total } = (await send('GET /records/LogEntry?sort=message')).body;
    expect([total, (await read(`LogEntry/${rows[0].key}`)).data]).toEqual([
      2,
      expect.objectContaining({ message: 'twice' }),
    ]);
    expect((await edit(`LogEntry/${rows[0].key}`, { message: 'once' })).status).toBe(403);
    expect((await send('GET /records/OpenTask?q=glaze')).body.rows.map(({ data }) => data.id)).toEqual([2]);
  });

  test('an entity of our own may refer to their records', async () => {
    const { send, edit, app } = await open();
    for (const values of [
      { text: 'a', tenant: 2 },
      { text: 'b', tenant: 1 },
      { text: 'c', tenant: 2, project: [2, 1] },
    ])
      expect((await send('POST /records/Remark', { values })).status).toBe(200);
    await edit('Tenant/1', { name: 'Zenith' });
    const remarks = app.repository(Remark);
    expect(names(await remarks.find({ sort: 'tenant' }))).toEqual(['a', 'c', 'b']);
    expect(names(await remarks.find({ filter: { 'tenant.name': 'Zenith' } }))).toEqual(['b']);
    const tenants = await app.repository(Tenant).find({ sort: '-remarkCount' });
    expect(tenants.map(({ name, remarkCount }) => [name, remarkCount])).toEqual([
      ['Globex', 2],
      ['Zenith', 1],
    ]);
    await send('DELETE /records/Task/2');
    expect((await send('DELETE /records/Project/2,1')).body.error.referrers).toEqual({ Remark: 1 });
    expect((await send('GET /records/Project/2,1')).status).toBe(200);
  });

  test('an action changes both databases or neither, also where it gives up its turn', async () => {
    const { send, sql, app, edit } = await open();
    const split = (isRefused) => send('POST /records/Tenant/1/actions/split', { args: { isRefused } });
    expect((await split(true)).body.error.message).toBe('Not today');
    expect([await sql('select name from tenant order by id'), await app.repository(Remark).count()]).toEqual([
      [['Acme'], ['Globex']],
      0,
    ]);
    // This edit has to wait until the action has given up its turn.
    const edited = {};
    domain.outside.wait = () => new Promise((resolve) => (edited.go = resolve));
    onTestFinished(() => void (domain.outside.wait = async () => undefined));
    const slow = split(false);
    await expect.poll(() => edited.go).toBeDefined();
    expect((await edit('Tag/1', { label: 'algebra' })).status).toBe(200);
    edited.go();
    expect((await slow).status).toBe(200);
    expect((await app.repository(Remark).find())[0].tenant.name).toBe('Acme 2');
    expect(await sql("select name from tenant, project where id = tenant_id and title = 'First'")).toEqual([
      ['Acme 2'],
    ]);
  });

  test('says so where a column goes while it runs', async () => {
    const { send, sql } = await open();
    await sql('drop view if exists broken; alter table tags rename column label to name');
    for (const route of ['GET /records/Tag', 'GET /records/Tag/1'])
      expect((await send(route)).body.error.message).toContain('have changed since the server started');
  });

  test('`rows` and `@Roles` bind as they do on our own tables', async () => {
    @Entity({ table: 'tenant', rows: () => ({ name: 'Acme' }) })
    class Firm {
      id?: number;
      name!: string;
    }
    @Entity({ table: 'worker', key: ['tenant', 'badge'], rows: () => ({ 'tenant.name': 'Acme' }) })
    class Hand {
      tenant!: Firm;
      badge!: string;
      @Roles('boss') name!: string;
    }
    const { send, edit } = await visit(await loadOddities(databases, kind), [Firm, Hand]);
    expect((await send('GET /records/Hand')).body.rows).toMatchObject([{ label: 'a', key: [1, 'a'] }]);
    expect(JSON.stringify([await send('GET /records/Hand'), await send('GET /records/Firm')])).not.toMatch(
      /Ann|Globex/,
    );
    expect((await send('GET /records/Hand?q=ann')).body.total).toBe(0);
    expect((await edit('Firm/2', { name: 'Acme' })).body.error.reason).toBe('deleted');
  });

  test('rolls back a write that would hit several rows', async () => {
    @Entity({ table: 'event_log', key: 'message' })
    class Entry {
      message!: string;
      at?: string;
    }
    const { edit, sql } = await visit(await loadOddities(databases, kind), [Entry]);
    expect((await edit('Entry/twice', { at: null })).body.error.message).toContain('Several rows');
    expect(await sql('select 1 from event_log where at is null')).toEqual([]);
  });

  test('names at its start all that does not fit', async () => {
    @Entity({ table: 'tag' })
    class Label {}
    @Entity({ table: 'tags', indexes: ['lable'] })
    class Keyword {
      lable = '';
      @Property({ column: 'colour' }) tone = '';
      remark?: domain.Remark;
      @Stored() get size(): number {
        return 1;
      }
    }
    const location = await loadOddities(databases, kind);
    const entities = [Label, Keyword, ...domain.common];
    const message = await visit(location, entities).catch((error) => error.message);
    expect(message.split('\n  ')).toEqual([
      'The classes do not fit the database.',
      expect.stringMatching(/^Label: The database has no table "tag". Did you mean `tags`/),
      expect.stringMatching(/^Keyword: `indexes`/),
      expect.stringMatching(/^Keyword: .*@Stored/),
      expect.stringMatching(/^Keyword.lable: tags has no such column. Did you mean `label`/),
      'Keyword.tone: tags has no column "colour".',
      expect.stringMatching(/^Keyword.remark: Remark has no `table`/),
    ]);
    const app = createApp({
      entities: domain.common,
      store: sqlStore(location),
      config: { 'log.level': 'silent' },
    });
    await expect(app.start()).rejects.toThrow('a database of its own');
  });
});
