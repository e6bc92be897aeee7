import { CurrentUser, Disabled, Entity, Inject, ModalOpener, Property, Repositories, Roles } from 'beanpath';
import { sqlStore } from 'beanpath/server';
import { afterAll, describe, expect, test } from 'vitest';
import { openScreen, startApp } from '../app/fixtures/headless.ts';
import { temporaryDatabases } from './fixtures/databases.ts';
import { browserStore, startServer } from './fixtures/test-server.ts';

const databases = temporaryDatabases();
afterAll(() => databases.stop());

const ownRows = (user) => (user.roles.includes('boss') ? undefined : { owner: user.id });

class Terms {
  note = '';
  @Roles('boss') blocked = false;
  @Disabled() debt = 0;
}

class LongTerms extends Terms {
  years = 1;
}

class Loan {
  note = '';
  @Disabled() debt = 0;
}

@Entity()
class Firm {
  id?: number;
  terms = new Terms();
  offers: Terms[] = [];
  loans: Loan[] = [];
}

describe('guarded fields of parts and rows', () => {
  async function start() {
    const terms = () => Object.assign(new Terms(), { note: 'old', blocked: true, debt: 100 });
    const firm = {
      terms: terms(),
      offers: [terms(), terms()],
      loans: [Object.assign(new Loan(), { debt: 5 })],
    };
    const { server, as } = await startServer({
      entities: [Firm],
      seed: () => [Object.assign(new Firm(), firm)],
    });
    const change = (values) => as('ann')('PATCH /records/Firm/1', { values });
    return { server, as, change, stored: () => server.app.repository(Firm).get(1) };
  }

  test.each([{ $from: null }, { $type: 'LongTerms' }])('are kept by %j', async (how) => {
    const { change, stored } = await start();
    expect((await change({ terms: { ...how, note: 'new' } })).status).toBe(200);
    const { terms } = await stored();
    expect(terms).toMatchObject({ note: 'new', blocked: true, debt: 100 });
    expect(terms instanceof LongTerms).toBe('$type' in how);
  });

  test.each([
    { terms: null },
    { $earlier: [{ at: ['terms'], value: null }], terms: { note: 'new' } },
    { offers: [{ note: 'new' }, { $from: 1 }] },
    { offers: [{ $from: null }, { $from: null }] },
    { loans: [{ note: 'new' }] },
    { loans: [{ $from: 0 }, { $remove: 0 }] },
  ])('refuse %j', async (values) => {
    const { change, stored } = await start();
    const before = await stored();
    expect((await change(values)).status).toBe(422);
    expect(await stored()).toEqual(before);
  });

  test('are not reset by an import', async () => {
    const { as, stored } = await start();
    const load = (values) =>
      as('ann')('POST /import', {
        target: 'Firm',
        commit: true,
        rows: [{ number: 1, values: { id: 1, ...values } }],
      });
    expect((await load({ offers: [{ $type: 'LongTerms' }, {}] })).status).toBe(409);
    expect((await load({ offers: [{ $from: null, note: 'new' }, {}] })).status).toBe(200);
    expect((await stored()).offers).toMatchObject([
      { note: 'new', blocked: true, debt: 100 },
      { blocked: true },
    ]);
  });

  test('do not keep a user from removing one row and adding another', async () => {
    const { server, change, stored } = await start();
    expect((await change({ loans: [] })).status).toBe(200);
    const firms = (await startApp({ entities: [Firm], store: browserStore(server, 'ann') })).repository(Firm);
    const firm = await firms.get(1);
    firm.offers = [firm.offers[1], new Terms()];
    await firms.save(firm);
    expect((await stored()).offers).toMatchObject([{ blocked: true }, { blocked: false }]);
  });
});

class Confirmation {
  constructor(private name: string) {}
  confirm() {
    return this.name;
  }
}

class Rename {
  text = '';
  constructor(private doc: Doc) {}
  apply() {
    this.doc.text = this.text;
  }
  @ModalOpener() next() {
    return new Confirmation(this.text);
  }
}

@Entity({ key: 'code', rows: ownRows })
class Doc {
  @Inject(CurrentUser) private user!: CurrentUser;
  code = '';
  owner = this.user.id;
  text = '';

  @ModalOpener() rename() {
    return new Rename(this);
  }
  @Roles('editor') @ModalOpener() review() {
    return new Rename(this);
  }
  @Roles('editor') copy() {
    return Object.assign(new Doc(), { code: 'copy' });
  }
}

@Entity({ rows: ownRows })
class Lead {
  @Inject(CurrentUser) private user!: CurrentUser;
  id?: number;
  owner = this.user.id;
  text = '';
}

describe('history', () => {
  const create = (user, entity, values) => user(`POST /records/${entity}`, { values });
  const load = (user, target, values) =>
    user('POST /import', { target, commit: true, rows: [{ number: 1, values }] });

  test.each([
    ['Doc', 'created', create, { code: '1' }, ['update', 'insert']],
    ['Doc', 'imported', load, { code: '1' }, ['update']],
    ['Lead', 'imported', load, { id: 1 }, ['update']],
  ])('of a %s %s under the key of a deleted one is its own', async (entity, _, add, key, types) => {
    const { as } = await startServer({ entities: [Doc, Lead] });
    const [ann, bob] = [as('ann'), as('bob')];
    await create(ann, entity, { ...(entity === 'Doc' && key), text: 'SECRET' });
    await ann(`DELETE /records/${entity}/1`);
    await add(bob, entity, { ...key, text: 'first' });
    await bob(`PATCH /records/${entity}/1`, { values: { text: 'second' } });
    const { body } = await bob(`GET /records/${entity}/1/history`);
    expect(JSON.stringify(body)).not.toMatch(/SECRET|"ann"/);
    expect(body.map(({ type }) => type).slice(0, types.length)).toEqual(types);
  });

  test('goes on through a delete that was undone', async () => {
    const ann = (await startServer({ entities: [Doc, Lead] })).as('ann');
    await create(ann, 'Lead', {});
    await ann('POST /undo', { id: (await ann('DELETE /records/Lead/1')).body.receipt.id });
    expect((await ann('GET /records/Lead/1/history')).body.map(({ type }) => type)).toEqual([
      'insert',
      'delete',
      'insert',
    ]);
  });

  class Card {
    @Property({ widget: 'password' }) pin = '';
  }

  @Entity()
  class Login {
    site = '';
    @Property({ widget: 'password' }) secret = '';
    cards: Card[] = [];

    title() {
      return this.secret;
    }
  }

  test('tells that a password has changed, and no value of it', async () => {
    const ann = (await startServer({ entities: [Login] })).as('ann');
    await create(ann, 'Login', { secret: 'SECRET-1', cards: [{ pin: 'SECRET-2' }, { pin: 'SECRET-3' }] });
    await ann('PATCH /records/Login/1', {
      values: { secret: 'SECRET-4', cards: [{ $from: 0, pin: 'SECRET-5' }, { $from: 1 }] },
    });
    const { body } = await ann('GET /records/Login/1/history');
    expect(JSON.stringify(body)).not.toContain('SECRET');
    const [{ before, after }] = body;
    expect(after.secret).not.toBe(before.secret);
    expect(after.cards.map(({ pin }, index) => pin === before.cards[index].pin)).toEqual([false, true]);
  });
});

describe('what an action has returned', () => {
  async function start() {
    const { as } = await startServer({ entities: [Doc] });
    await as('ann')('POST /records/Doc', { values: { code: 'a' } });
    const open = async (subject, action) =>
      (await as('ann', 'editor')('POST /run', { subject, action: [action] })).body.effects[0].value.$seal;
    const statuses = async (user, seal, action) => {
      const request = { subject: { seal }, values: {} };
      return [
        (await user('POST /evaluate', request)).status,
        (await user('POST /run', { ...request, action })).status,
      ];
    };
    return { as, open, statuses, doc: { entity: 'Doc', key: 'a' } };
  }

  test('is refused once a role is lost: a dialog, one that it has opened, and a new record', async () => {
    const { as, open, statuses, doc } = await start();
    const first = await open(doc, 'review');
    const seals = [
      [first, ['apply']],
      [await open({ seal: first }, 'next'), ['confirm']],
      [await open(doc, 'copy')],
    ];
    for (const [seal, action] of seals) {
      expect(await statuses(as('ann'), seal, action)).toEqual([403, 403]);
      expect(await statuses(as('ann', 'editor', 'more'), seal, action)).toEqual([200, 200]);
    }
  });

  test('is refused once the row is lost, also where it does not refer to that row', async () => {
    const { as, open, statuses, doc } = await start();
    const ann = as('ann', 'editor');
    const first = await open(doc, 'rename');
    const renewed = (await ann('POST /run', { subject: { seal: first }, action: ['apply'] })).body.object
      .$seal;
    const seals = [
      [first, ['apply']],
      [renewed, ['apply']],
      [await open({ seal: first }, 'next'), ['confirm']],
      [await open(doc, 'copy')],
    ];
    await as('boss', 'boss')('PATCH /records/Doc/a', { values: { owner: 'bob' } });
    for (const [seal, action] of seals) expect(await statuses(ann, seal, action)).toEqual([403, 403]);
  });
});

class Report {
  best?: Doc;
  all: Doc[] = [];
  byName = new Map<string, Doc>();
}

@Entity()
class Client {
  @Inject(Repositories) private repositories!: Repositories;
  id?: number;
  name = '';

  async report() {
    const all = await this.repositories.for(Doc).find({ sort: 'code' });
    return Object.assign(new Report(), {
      best: all[0],
      all,
      byName: new Map(all.map((doc, index) => [`#${index}`, doc])),
    });
  }
  async summary() {
    return { rows: [{ ...(await this.report()) }] };
  }
  async file() {
    await this.repositories.for(Doc).save(Object.assign(new Doc(), { code: 'SECRET' }));
  }
}

@Entity()
@Roles('boss')
class Lawsuit {
  client?: Client;
}

@Entity({ rows: ownRows })
class Note {
  owner = 'bob';
  client?: Client;
}

@Entity()
class Order {
  client?: Client;
}

@Entity()
class Rumour {
  @Roles('boss') client?: Client;
}

describe('records that a user may not see', () => {
  const entities = [Client, Doc, Lawsuit, Note, Order, Rumour];

  test('are not named or counted by a refused delete', async () => {
    const client = new Client();
    const seed = () => [Lawsuit, Note, Order, Rumour].map((type) => Object.assign(new type(), { client }));
    const { server, as } = await startServer({ entities, seed });
    const refusal = async (user) => (await user('DELETE /records/Client/1')).body.error;
    expect((await refusal(as('boss', 'boss'))).referrers).toEqual({
      Lawsuit: 1,
      Note: 1,
      Order: 1,
      Rumour: 1,
    });
    expect(JSON.stringify(await refusal(as('ann')))).not.toMatch(/Lawsuit|Note|Rumour/);
    expect((await refusal(as('ann'))).referrers).toEqual({ Order: 1 });

    await as('ann')('DELETE /records/Order/1');
    const screen = openScreen(await startApp({ entities, store: browserStore(server, 'ann') }));
    const form = await screen.openRecord('Client', 1);
    await form.remove();
    expect(form.problem).toBe('It cannot be deleted while other records refer to it.');
  });

  test.each(['report', 'summary', 'file'])('give no key in the reply to the action %s', async (action) => {
    const { as } = await startServer({ entities, seed: () => [new Client()] });
    await as('bob')('POST /records/Doc', { values: { code: 'SECRET' } });
    await as('ann')('POST /records/Doc', { values: { code: 'visible' } });
    const reply = JSON.stringify(await as('ann')(`POST /records/Client/1/actions/${action}`));
    expect(reply).not.toContain('SECRET');
    expect(reply).toContain(action === 'file' ? 'conflicts with a record' : 'visible');
  });
});

@Entity()
class Step {
  name = 'step';
  next?: Step;
  lead?: Lead;

  title() {
    return this.next ? this.next.title() : `To ${this.lead?.text}`;
  }
}

@Entity()
class Call {
  lead?: Lead;
  topic = 'call';

  get name() {
    return `With ${this.lead?.text}`;
  }
}

describe('a label that reads a record which `rows` hides', () => {
  const entities = [Lead, Step, Call];
  function seed() {
    const lead = Object.assign(new Lead(), { owner: 'bob', text: 'SECRET' });
    let step = Object.assign(new Step(), { lead });
    for (let count = 0; count < 4; count++) step = Object.assign(new Step(), { next: step });
    return [step, Object.assign(new Call(), { lead })];
  }
  async function expectNextBest(ann) {
    const { rows } = (await ann('GET /records/Step')).body;
    expect(rows.map(({ label, data }) => [label, data.$view.title])).toEqual(Array(5).fill(['step', 'step']));
    expect((await ann('GET /records/Call/1')).body.label).toBe('call');
    for (const entity of ['Step', 'Call'])
      expect((await ann(`GET /records/${entity}?q=secret`)).body.total).toBe(0);
  }

  test('gives way to the next best, however far away that record is', async () => {
    await expectNextBest((await startServer({ entities, seed })).as('ann'));
  });

  test.each(['sqlite', 'postgres'])('is renewed at the start, where %s holds it', async (kind) => {
    const location = await databases.create(kind);
    const trusting = await startApp({ entities, seed, store: sqlStore(location) });
    expect(await trusting.repository(Step).count({ search: 'secret' })).toBe(5);
    await trusting.stop();
    await expectNextBest((await startServer({ entities, store: sqlStore(location) })).as('ann'));
  });
});

class Remark {
  text = '';
}

@Roles('boss')
class PrivateRemark extends Remark {}

@Entity()
class Person {
  name = '';
  phone = '';
  remarks: Remark[] = [];
}

class Witness extends Person {
  @Roles('boss') override phone = '';
}

test.each([[['phone']], [['remarks', 'text']]])(
  'what a subclass withholds cannot be found by %j',
  async (path) => {
    const remarks = [Object.assign(new PrivateRemark(), { text: 'SECRET' })];
    const seed = () => [Object.assign(new Witness(), { name: 'Wim', phone: 'SECRET', remarks })];
    const { as } = await startServer({ entities: [Person], seed });
    const find = (user, query) => user('POST /find', { entity: 'Person', ...query });
    const search = { text: 'secret', paths: [path] };
    expect((await find(as('boss', 'boss'), { search })).body.total).toBe(1);
    expect((await find(as('ann'), { search })).body.total).toBe(0);
    expect((await find(as('ann'), { filter: [{ path, test: 'in', values: ['SECRET'] }] })).status).toBe(403);
    expect((await find(as('ann'), { sort: [{ path: ['name'] }] })).body.total).toBe(1);
  },
);
