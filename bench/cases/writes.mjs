import { equal } from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import pg from 'pg';
import { createServer, sqlStore } from '../../dist/entries/server.js';
import { compare, loadDomain } from '../harness.mjs';
import { openDatabases } from './server.mjs';

const clients = 20;

function seedOf({ Product, Order }) {
  const products = Array.from({ length: 500 }, () => new Product());
  products.forEach((product, index) => (product.id = index + 1));
  return [...products, ...products.map(({ id }) => Object.assign(new Order(), { id, product: products[0] }))];
}

/** Has the clients do one piece of work for each of 500 keys. */
async function rateOf(work) {
  const keys = Array.from({ length: 500 }, (_, index) => index + 1);
  const [start, usage] = [performance.now(), process.cpuUsage()];
  await Promise.all(
    Array.from({ length: clients }, async () => {
      while (keys.length > 0) await work(keys.pop());
    }),
  );
  const { user, system } = process.cpuUsage(usage);
  return {
    'per second': 500_000 / (performance.now() - start),
    "ms of Node's CPU for each": (user + system) / 500_000,
  };
}

/** Compares as on a server that has run for a while: its connections are open, and its code is compiled. */
async function compareWarm(title, contenders) {
  for (let round = 0; round < 10; round++) for (const measure of Object.values(contenders)) await measure();
  await compare(title, contenders);
}

async function compareWrites(location) {
  const shop = await loadDomain('shop');
  const api = await createServer({
    entities: [shop.Product, shop.Order],
    seed: () => seedOf(shop),
    store: sqlStore(location),
    authenticate: () => ({ id: 'bench' }),
    config: { 'log.level': 'warn' },
  });
  async function send(method, route, content) {
    const body = JSON.stringify(content);
    const response = await api.fetch(
      new Request(`http://localhost/api/records/${route}`, {
        method,
        body,
        headers: { 'content-type': 'application/json', 'content-length': String(Buffer.byteLength(body)) },
      }),
    );
    equal(response.status, 200, await response.text());
  }
  const pool = new pg.Pool({ connectionString: location, max: clients }).on('error', () => undefined);
  async function byHand(key, write) {
    const client = await pool.connect();
    await client.query('begin');
    const revision = await write(client);
    await client.query('insert into bp_history (note, record, revision) values ($1, $2, $3)', [
      randomUUID(),
      `Product/${key}`,
      revision,
    ]);
    await client.query('commit');
    client.release();
  }
  const rename = (key) =>
    byHand(key, async (client) => {
      const name = randomUUID();
      await client.query('update "Product" set name = $1, bp_version = bp_version + 1 where id = $2', [
        name,
        key,
      ]);
      return { name };
    });
  const ship = () =>
    byHand(1, async (client) => {
      const [{ stock }] = (await client.query('select stock from "Product" where id = 1 for update')).rows;
      await client.query('update "Product" set stock = $1, bp_version = bp_version + 1 where id = 1', [
        stock - 1,
      ]);
      return { stock: stock - 1 };
    });
  const stock = async () => (await pool.query('select stock from "Product" where id = 1')).rows[0].stock;
  const shipping = (work) => async () => {
    const before = await stock();
    const rate = await rateOf(work);
    equal(await stock(), before - 500);
    return rate;
  };
  await compareWarm(`PostgreSQL, ${clients} clients save different records`, {
    beanpath: () => rateOf((key) => send('PATCH', `Product/${key}`, { values: { name: randomUUID() } })),
    'SQL by hand': () => rateOf(rename),
  });
  await compareWarm(`PostgreSQL, ${clients} clients act on one stock`, {
    beanpath: shipping((key) => send('POST', `Order/${key}/actions/ship`, {})),
    'SQL by hand': shipping(ship),
  });
  await Promise.all([pool.end(), api.close()]);
}

export async function writes() {
  const databases = await openDatabases({ isDurable: true });
  try {
    await compareWrites(await databases.create('postgres'));
  } finally {
    await databases.stop();
  }
}
