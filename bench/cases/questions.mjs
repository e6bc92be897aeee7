import { deepEqual, equal } from 'node:assert/strict';
import { Decimal } from '../../dist/entries/decimal.js';
import { sqlStore } from '../../dist/entries/server.js';
import { createApp, decorate, Entity, Property } from '../../dist/index.js';
import { compare, counted } from '../harness.mjs';
import { connect, openDatabases } from './server.mjs';

const config = { 'log.level': 'warn' };

class Customer {
  id = 0;
  name = '';
  country = '';
}
decorate(Customer, {}, [Entity()]);

/** The class of invoices, with some fields that later releases have added. */
function invoiceClass(added) {
  class Invoice {
    id = 0;
    customer = undefined;
    at = new Date(0);
    total = 0;
    exact = new Decimal(0);
    constructor() {
      for (let index = 0; index < added; index++) this[`status${index}`] = 'open';
    }
  }
  decorate(Invoice, { customer: [Property({ type: () => Customer })] }, [Entity()]);
  return Invoice;
}

async function start(location, added = 0) {
  const store = sqlStore(location);
  const app = createApp({ entities: [Customer, invoiceClass(added)], store, config });
  await app.start();
  return { app, store };
}

const scattered = (id) => Math.imul(id, 0x9e3779b1) >>> 0;

/** Ten invoices for each customer, over three years. Their totals are quarters, whose sums no order of terms changes. */
async function fill(store, count) {
  async function insert(table, rows, dataOf) {
    for (let first = 1; first <= rows; first += 10_000) {
      const records = Array.from({ length: 10_000 }, (_, index) => dataOf(first + index));
      await store.commit({
        changes: records.map((data) => ({
          type: 'insert',
          table,
          key: data.id,
          label: data.name ?? '',
          data,
        })),
      });
    }
  }
  await insert('Customer', count / 10, (id) => ({
    id,
    name: `customer ${scattered(id)}`,
    country: `country ${id % 20}`,
  }));
  await insert('Invoice', count, (id) => {
    const total = (scattered(id) % 39_989) / 4;
    const at = new Date(Date.UTC(2023, 0) + Math.floor((id / count) * 1095 * 86_400_000));
    return { id, customer: 1 + (scattered(id) % (count / 10)), at, total, exact: String(total) };
  });
}

/** Each has the question for the store, and the same by hand. Both give what is to be compared. */
function questionsFor(store, direct, kind) {
  const month = kind === 'sqlite' ? 'substr(i.at, 1, 7)' : `date_trunc('month', i.at at time zone 'UTC')`;
  const sums = (field) => ({
    async beanpath() {
      const groups = await store.aggregate('Invoice', {
        by: [{ path: ['customer', 'country'] }, { path: ['at'], unit: 'month' }],
        measures: [{ kind: 'sum', path: [field] }, { kind: 'count' }],
        limit: 10_000,
      });
      return groups.map(({ by, values }) => [by[0], ...values.map(Number)].join()).toSorted();
    },
    async byHand() {
      const rows = await direct.query(
        `select c.country, ${month}, sum(i.${field}) as total, count(*) as invoices from "Invoice" i left join "Customer" c on c.id = i.customer group by 1, 2`,
      );
      return rows.map((row) => [row.country, Number(row.total), row.invoices].join()).toSorted();
    },
  });
  const page = (table, operand, statement) => ({
    async beanpath() {
      const { rows, total } = await store.find(table, { sort: [operand], limit: 50 });
      return [total, rows.map(({ key }) => key)];
    },
    async byHand() {
      const rows = await direct.query(`${statement} limit 50`);
      const [{ total }] = await direct.query(`select count(*) as total from "${table}"`);
      return [Number(total), rows.map(({ id }) => Number(id))];
    },
  });
  // The plus has SQLite sort the invoices, which is quicker than to fetch each by the index.
  const byRevenue = (field) =>
    page(
      'Customer',
      {
        path: [],
        rollup: { table: 'Invoice', by: ['customer'], kind: 'sum', path: [field] },
        descending: true,
      },
      `select c.id, c.name, c.country from "Customer" c left join (select customer, sum(${field}) as revenue from "Invoice" group by ${kind === 'sqlite' ? '+customer' : 'customer'}) i on i.customer = c.id order by coalesce(i.revenue, 0) desc, c.id`,
    );
  return {
    'sum by country and month': sums('total'),
    'the same of decimals': sums('exact'),
    'sort by a rollup': byRevenue('total'),
    'sort by a rollup of decimals': byRevenue('exact'),
    'sort by a reference': page(
      'Invoice',
      { path: ['customer'] },
      'select i.id, i.customer, i.at, i.total, i.exact from "Invoice" i left join "Customer" c on c.id = i.customer order by c.name nulls first, i.id',
    ),
  };
}

const timed = (work, check) => async () => {
  const begun = performance.now();
  const result = await work();
  const ms = performance.now() - begun;
  await check(result);
  return { ms };
};

async function compareStarts(title, location) {
  let added = 0;
  async function check({ app, store }) {
    equal((await store.get('Invoice', [1]))[0].data[`status${added - 1}`], 'open');
    await app.stop();
  }
  await compare(`${title}, a start after adding a field`, {
    beanpath: timed(() => start(location, ++added), check),
    'a plain start': timed(() => start(location, added), check),
  });
}

export async function questions() {
  const databases = await openDatabases();
  try {
    for (const kind of ['sqlite', 'postgres']) {
      for (const count of [100_000, 1_000_000]) {
        const title = `${kind === 'sqlite' ? 'SQLite' : 'PostgreSQL'}, ${counted(count)} rows`;
        const location = await databases.create(kind);
        const { app, store } = await start(location);
        await fill(store, count);
        const direct = await connect(location);
        for (const [name, { beanpath, byHand }] of Object.entries(questionsFor(store, direct, kind))) {
          const expected = await byHand();
          const check = (result) => deepEqual(result, expected);
          await compare(`${title}, ${name}`, {
            beanpath: timed(beanpath, check),
            'SQL by hand': timed(byHand, check),
          });
        }
        await direct.end();
        await app.stop();
        await compareStarts(title, location);
      }
    }
  } finally {
    await databases.stop();
  }
}
