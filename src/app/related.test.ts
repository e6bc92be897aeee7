import {
  decorate,
  Entity,
  Hidden,
  Inverse,
  Property,
  reflectClass,
  reflectObject,
  type Related,
  Roles,
  Rollup,
  Stored,
  Title,
} from 'beanpath';
import { Decimal } from 'beanpath/decimal';
import { sqlStore } from 'beanpath/server';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { temporaryDatabases } from '../server/fixtures/databases.ts';
import { browserStore, startServer } from '../server/fixtures/test-server.ts';
import { memoryStore } from '../stores/memory/memory-store.ts';
import { runtimeOf } from './app.ts';
import { exportParts } from './files/export/export-records.ts';
import { targetNamed } from './files/target.ts';
import { onEachBackend } from './fixtures/backends.ts';
import { openScreen, startApp } from './fixtures/headless.ts';
import { relationsOf } from './lists/related.ts';
import { Workspace } from './work/workspace.ts';

const make = (type, values) => Object.assign(new type(), values);

/** What the async getter waits for. */
let gate = Promise.resolve();

class Line {
  price = 0;
  quantity = 1;
  @Stored() get amount() {
    return this.price * this.quantity;
  }
}

@Entity()
class Client {
  id?: number;
  name = '';
  discount = 0;
  @Title('Its bills') @Inverse('client') bills!: Related<Bill>;
  @Hidden() @Inverse('copies') copied!: Related<Bill>;
  @Rollup('bills') readonly billCount = 0;
  @Rollup('bills', { sum: 'total' }) readonly revenue = 0;
  @Rollup('bills', { sum: 'fee', filter: { paid: false } }) readonly openFees = new Decimal(0);
  @Rollup('bills', { average: 'lines.amount' }) readonly usualLine?: number;
  @Rollup('bills', { max: 'at' }) readonly latest?: Date;
  @Rollup('bills', { sum: 'margin' }) readonly margins = 0;
  @Rollup('copied') readonly copyCount = 0;
  @Rollup('copied', { min: 'fee' }) readonly leastCopiedFee?: Decimal;

  disableBills() {
    return this.name === 'Closed' && 'It is closed';
  }

  get billed(): Promise<number> {
    return this.bills.aggregate({ values: { sum: { sum: 'total' } } }).then(([{ sum }]) => sum);
  }

  get hasDebts(): Promise<boolean> {
    return gate.then(async () => {
      if (this.name === 'Broken') throw new Error('No answer');
      return (await this.bills.count({ filter: { paid: false } })) > 0;
    });
  }
}

@Entity({ rows: (user) => (user.roles.includes('clerk') ? { total: { lt: 10 } } : undefined) })
class Bill {
  id?: number;
  client!: Client;
  copies: Client[] = [];
  paid = false;
  fee = new Decimal(0);
  at = new Date(0);
  lines: Line[] = [];

  @Stored() get total() {
    return this.lines.reduce((sum, line) => sum + line.amount, 0) - this.client.discount;
  }

  @Stored() @Roles('boss') get margin() {
    return this.total / 2;
  }

  get lineCount() {
    return this.lines.length;
  }

  get siblings(): Promise<number> {
    return this.client.bills.count();
  }

  double() {
    for (const line of this.lines) line.quantity *= 2;
  }
}

function seed() {
  const [ann, bob, cy] = ['Ann', 'Bob', 'Cy'].map((name) => make(Client, { name }));
  const bill = (client, prices, more) =>
    make(Bill, { client, lines: prices.map((price) => make(Line, { price })), ...more });
  return [
    ann,
    bob,
    cy,
    bill(ann, [2, 4], { fee: new Decimal('0.1'), copies: [bob, cy, bob] }),
    bill(ann, [30], { fee: new Decimal('0.2'), copies: [bob], at: new Date(5000) }),
    bill(bob, [8], { fee: new Decimal('9'), paid: true }),
  ];
}

const domain = { entities: [Client, Bill], seed };
const idsOf = async (app, type, query) => (await app.repository(type).find(query)).map(({ id }) => id);

const databases = temporaryDatabases();
afterAll(() => databases.stop());

/** Each gives a function that opens the same data again. */
const stores = Object.entries({
  memory:
    async (store = memoryStore()) =>
    () =>
      store,
  'a store without aggregates':
    async (store = { ...memoryStore(), aggregate: undefined }) =>
    () =>
      store,
  ...Object.fromEntries(
    ['sqlite', 'postgres'].map((kind) => [
      kind,
      () => databases.create(kind).then((at) => () => sqlStore(at)),
    ]),
  ),
});

describe.each(stores)('in %s', { timeout: 60_000 }, (_, create) => {
  test('rollups arrive with their records, and are sorted and filtered by', async () => {
    const app = await startApp({ ...domain, store: (await create())() });
    const [ann, bob, cy] = await app.repository(Client).find();
    expect(ann).toMatchObject({
      billCount: 2,
      revenue: 36,
      usualLine: 12,
      latest: new Date(5000),
      copyCount: 0,
    });
    expect(bob).toMatchObject({ billCount: 1, revenue: 8, copyCount: 2, leastCopiedFee: new Decimal('0.1') });
    expect(cy).toMatchObject({
      billCount: 0,
      revenue: 0,
      usualLine: undefined,
      latest: undefined,
      copyCount: 1,
    });
    expect([ann, bob, cy].map(({ openFees }) => openFees.toFixed())).toEqual(['0.3', '0', '0']);
    expect(await idsOf(app, Client, { sort: 'revenue' })).toEqual([3, 2, 1]);
    expect(await idsOf(app, Client, { filter: { openFees: new Decimal('0.3') } })).toEqual([1]);
    expect(await idsOf(app, Bill, { sort: ['client.billCount', '-total'] })).toEqual([3, 2, 1]);
    expect((await app.repository(Bill).get(3)).client.revenue).toBe(8);
  });

  test('a getter that becomes @Stored is filled in at the start, by two apps at once', async () => {
    const Before = decorate(
      class {
        price = 0;
      },
      {},
      [Entity({ name: 'Item' })],
    );
    class After {
      price = 0;
      get double() {
        if (this.price === 7) throw new Error('Unlucky');
        return this.price * 2;
      }
    }
    decorate(After, { double: [Stored()] }, [Entity({ name: 'Item' })]);
    const open = await create();
    const items = () => Array.from({ length: 1100 }, (_, price) => make(Before, { price }));
    await (await startApp({ entities: [Before], store: open(), seed: items })).stop();
    const [app] = await Promise.all([1, 2].map(() => startApp({ entities: [After], store: open() })));
    expect(await app.repository(After).aggregate({ values: { sum: { sum: 'double' } } })).toEqual([
      { by: [], sum: 1099 * 1100 - 14 },
    ]);
    expect(await runtimeOf(app).store.history({ table: 'Item', key: 1 })).toEqual([]);
    const read = vi.spyOn(After.prototype, 'double', 'get');
    await startApp({ entities: [After], store: open() });
    expect(read).not.toHaveBeenCalled();
  });

  test('what is no finite number or valid date is stored as empty, at the start and by a commit', async () => {
    const Before = decorate(
      class {
        price = 0;
        weight = 0;
      },
      {},
      [Entity({ name: 'Parcel' })],
    );
    @Entity()
    class Parcel {
      price = 0;
      weight = 0;
      @Stored() get perKg() {
        return this.price / this.weight;
      }
      @Stored() get exactly() {
        return new Decimal(this.price).div(this.weight);
      }
      @Stored() get due() {
        return new Date(this.perKg);
      }
      @Stored() get rates() {
        return [this.perKg];
      }
    }
    const open = await create();
    const parcels = (type) => [{ price: 6, weight: 2 }, { price: 6 }, {}].map((values) => make(type, values));
    await (await startApp({ entities: [Before], store: open(), seed: () => parcels(Before) })).stop();
    const repository = (await startApp({ entities: [Parcel], store: open() })).repository(Parcel);
    for (const parcel of parcels(Parcel)) await repository.save(parcel);
    for (const path of ['perKg', 'exactly', 'due'])
      expect(await repository.count({ filter: { [path]: null } }), path).toBe(4);
    const values = { one: { sum: 'perKg' }, listed: { sum: 'rates' } };
    expect(await repository.aggregate({ values })).toEqual([{ by: [], one: 6, listed: 6 }]);
  });

  test('a value that reads another record is renewed with its own record, or with all', async () => {
    const app = await startApp({ ...domain, store: (await create())() });
    const [clients, bills] = [app.repository(Client), app.repository(Bill)];
    await clients.save(Object.assign(await clients.get(1), { discount: 1 }));
    expect((await clients.get(1)).revenue).toBe(36);
    await bills.save(Object.assign(await bills.get(1), { paid: true }));
    expect((await clients.get(1)).revenue).toBe(35);
    await bills.renewStored();
    expect((await clients.get(1)).revenue).toBe(34);
  });
});

test('renewing is no conflict for a record that is being edited', async () => {
  const app = await startApp(domain);
  const [clients, bills] = [app.repository(Client), app.repository(Bill)];
  const edited = await bills.get(1);
  await clients.save(Object.assign(await clients.get(1), { discount: 1 }));
  await bills.renewStored();
  await expect(bills.save(Object.assign(edited, { paid: true }))).resolves.toBe(edited);
});

test('a batch of records takes one aggregate for each rollup', async () => {
  const store = memoryStore();
  const app = await startApp({ ...domain, store });
  const aggregate = vi.spyOn(store, 'aggregate');
  expect(await app.repository(Client).find()).toHaveLength(3);
  expect(aggregate).toHaveBeenCalledTimes(8);
});

describe.each(onEachBackend)('%s', (_, open) => {
  test('a form, its undo, an action and an import write the stored value', async () => {
    const { app, screen, importRows } = await open(domain);
    const totals = async () =>
      (await app.repository(Bill).aggregate({ by: ['id'], values: { total: { sum: 'total' } } })).map(
        ({ total }) => total,
      );
    const form = await screen.openRecord('Bill', 1);
    expect(form.isDirty).toBe(false);
    form.enter({ 'lines.0.price': 3 });
    await form.save();
    expect([await totals(), form.isDirty]).toEqual([[7, 30, 8], false]);
    await screen.undo();
    expect(await totals()).toEqual([6, 30, 8]);
    await (await screen.openRecord('Bill', 3)).run('double');
    await importRows('Bill.lines', [{ $owner: 2, price: 1 }]);
    expect(await totals()).toEqual([6, 31, 16]);
  });

  test('an open form follows its rollups and async getters, and keeps its edits', async () => {
    const { app, screen } = await open(domain);
    const form = await screen.openRecord('Client', 2);
    expect(form.field('hasDebts')).toMatchObject({ isPending: true, value: undefined });
    await vi.waitFor(() => expect(form.field('hasDebts')).toMatchObject({ isPending: false, value: false }));
    expect(form.field('revenue')).toMatchObject({ value: 8, readOnly: true });
    form.enter({ name: 'Bobby' });
    const bill = await screen.openRecord('Bill', 2);
    await bill.pick('client', 'Bob');
    await bill.save();
    await vi.waitFor(() =>
      expect([form.field('revenue').value, form.field('hasDebts').value]).toEqual([38, true]),
    );
    expect(form.field('name').value).toBe('Bobby');
    form.cancel();
    expect([form.field('revenue').value, form.isDirty]).toEqual([38, false]);
    expect((await app.repository(Client).get(2)).name).toBe('Bob');
  });

  test('a list sorts by a rollup, and does not wait for an async getter', async () => {
    let resolve;
    const { screen } = await open(domain);
    gate = new Promise((done) => (resolve = done));
    const list = await screen.openList('/Client?sort=revenue');
    list.showColumns('revenue', 'hasDebts');
    const debts = async () => (await list.loaded()).rows.map(({ cells }) => cells.hasDebts);
    expect(await list.column('revenue')).toEqual(['0', '8', '36']);
    expect(await debts()).toEqual(Array(3).fill({ isPending: true }));
    resolve();
    await vi.waitFor(async () =>
      expect(await debts()).toMatchObject([{ value: false }, { value: false }, { value: true }]),
    );
  });

  test('the related list has the place, title and rules of its member', async () => {
    const { app, screen } = await open(domain);
    const form = await screen.openRecord('Client', 1);
    expect(
      form
        .field('')
        .children.map(({ name }) => name)
        .slice(2, 5),
    ).toEqual(['discount', 'bills', 'billCount']);
    expect(form.field('bills')).toMatchObject({ title: 'Its bills', enabled: true });
    form.enter({ name: 'Closed' });
    expect(form.field('bills')).toMatchObject({ enabled: false, hint: 'It is closed' });
    const runtime = runtimeOf(app);
    expect(relationsOf(runtime.catalog.get(Client), runtime)).toEqual([]);
  });
});

test('related records are found, counted and summed, and a new record has none', async () => {
  const app = await startApp(domain);
  const { bills } = await app.repository(Client).get(1);
  expect((await bills.find({ sort: '-total' })).map(({ id }) => id)).toEqual([2, 1]);
  expect(await bills.count({ filter: { 'lines.amount': 4 } })).toBe(1);
  const values = { count: 'count', sum: { sum: 'total' }, most: { max: 'total' } };
  expect(await bills.aggregate({ values })).toEqual([{ by: [], count: 2, sum: 36, most: 30 }]);
  const fresh = make(Client, { id: 1 });
  expect([await fresh.bills.find(), await fresh.bills.count()]).toEqual([[], 0]);
  expect(await fresh.bills.aggregate({ values })).toEqual([{ by: [], count: 0, sum: 0, most: undefined }]);
  expect(Object.keys(fresh)).not.toContain('bills');
});

test('without the plugin, an option names the entity', async () => {
  const [Shelf, Book] = new Function(
    'return [class Shelf { name = ""; books; count = 0; get late() { return Promise.resolve(7); } }, class Book { shelf; pages = 5; get sheets() { return this.pages / 2; } }]',
  )();
  decorate(
    Shelf,
    { books: [Inverse('shelf', { type: () => Book })], count: [Rollup('books', { sum: 'sheets' })] },
    [Entity()],
  );
  decorate(Book, { shelf: [Property({ type: () => Shelf })], sheets: [Stored()] }, [Entity()]);
  const app = await startApp({ entities: [Shelf, Book], seed: () => [make(Book, { shelf: new Shelf() })] });
  const shelf = await app.repository(Shelf).get(1);
  expect([shelf.count, await shelf.books.count()]).toEqual([2.5, 1]);
  const form = await openScreen(app).openRecord('Shelf', 1);
  await vi.waitFor(() => expect(form.field('late').value).toBe(7));
  expect(form.isDirty).toBe(false);
});

test('an async getter has the type of its answer, is awaited by an export, and fails at its element', async () => {
  const app = await startApp(domain);
  expect(reflectClass(Client).element('hasDebts').kind).toBe('checkbox');
  await expect(reflectObject(new Client()).element('hasDebts').get()).resolves.toBe(false);
  const runtime = runtimeOf(app);
  const target = targetNamed('Client', runtime.catalog, runtime.language);
  let text = '';
  for await (const part of exportParts(() => new Workspace(runtime), target, {
    format: 'csv',
    columns: ['revenue', 'hasDebts'],
  }))
    text += part;
  expect(text.trim().split(/\r?\n/)).toEqual(['id,revenue,hasDebts', '1,36,true', '2,8,false', '3,0,false']);
  const form = await openScreen(app).openRecord('Client', 1);
  form.enter({ name: 'Broken' });
  await vi.waitFor(() => expect(form.field('hasDebts').failure).toContain('No answer'));
});

test('on a server, each user gets the figures of what they may see', async () => {
  const { server, as } = await startServer(domain);
  const [boss, clerk] = [as('bo', 'boss'), as('cleo', 'clerk')];
  const dataOf = async (user, route) => (await user(`GET /records/${route}`)).body.data;
  expect(await dataOf(boss, 'Client/1')).toMatchObject({
    billCount: 2,
    revenue: 36,
    margins: 18,
    openFees: '0.3',
  });
  expect(await dataOf(clerk, 'Client/1')).toMatchObject({
    billCount: 1,
    revenue: 6,
  });
  const { rows } = (
    await clerk('POST /list', { entity: 'Client', limit: 1, columns: ['billed', 'revenue', 'margins'] })
  ).body;
  expect(rows[0].cells).toEqual({ billed: { value: 6 }, revenue: { value: 6 }, margins: null });
  expect(await dataOf(clerk, 'Client/2')).toMatchObject({ copyCount: 1 });
  expect(await dataOf(clerk, 'Client/1')).not.toHaveProperty('margins');
  expect(await dataOf(boss, 'Bill/1')).toMatchObject({ total: 6, margin: 3, $view: { siblings: 2 } });
  expect(await dataOf(clerk, 'Bill/1')).toMatchObject({ $view: { siblings: 1 } });
  expect(JSON.stringify(await dataOf(clerk, 'Bill/1'))).not.toMatch(/margin|\$stored/);
  expect((await clerk('GET /records/Client?sort=-revenue')).body.rows.map(({ key }) => key)).toEqual([
    2, 1, 3,
  ]);
  for (const route of ['Client?sort=margins', 'Bill?sort=margin', 'Bill?sort=$stored'])
    expect((await clerk(`GET /records/${route}`)).status, route).toBe(403);

  for (const values of [{ revenue: 1 }, { bills: [] }, { billed: 1 }])
    expect((await boss('PATCH /records/Client/1', { values })).status).toBe(403);
  await boss('PATCH /records/Bill/1', { values: { paid: true } });
  expect((await boss('GET /records/Bill/1/history')).body.map(({ after }) => after)).toEqual([
    { paid: true },
  ]);
  const browser = await startApp({ entities: domain.entities, store: browserStore(server, 'cleo', 'clerk') });
  expect(await browser.repository(Client).get(1)).toMatchObject({ revenue: 6, margins: 0 });
  await expect((await browser.repository(Bill).get(1)).siblings).resolves.toBe(1);
});

test('what is misdeclared stops the start', async () => {
  @Entity()
  class Odd {
    @Inverse('clinet') misspelt!: Related<Bill>;
    @Inverse('client') foreign!: Related<Bill>;
    @Rollup('foriegn') readonly lost = 0;
    @Rollup('foreign', { sum: 'paid' }) readonly flags = 0;
    @Rollup('foreign', { sum: 'total', max: 'total' }) readonly both = 0;
    @Rollup('foreign', { max: 'at' }) readonly day = 0;
    @Rollup('foreign', { sum: 'lineCount' }) readonly unstored = 0;
    @Stored() get slow(): Promise<number> {
      return Promise.resolve(1);
    }
    @Stored() private get secret() {
      return 1;
    }
  }
  const { message } = await startApp({ entities: [Odd, Client, Bill] }).catch((error) => error);
  for (const text of [
    'Odd.misspelt: Bill stores nothing at `clinet`. Did you mean `client`?',
    'Odd.foreign: Bill.client is no reference to Odd.',
    'Odd.lost: There is no @Inverse named `foriegn`. Did you mean `foreign`?',
    'Odd.flags: `paid` has no sum.',
    'Odd.both: Give it a `filter`, and at most one of',
    'Odd.day: Its type must be that of `at`.',
    'Odd.unstored: Bill stores nothing at `lineCount`. Mark it with @Stored().',
    'Odd.slow: It is async.',
    'Odd.secret: It is for a public getter.',
  ])
    expect(message).toContain(text);
});
