import { deepEqual, equal } from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { closeSync, openSync, readFileSync, writeSync } from 'node:fs';
import { promisify } from 'node:util';
import Sqlite from 'better-sqlite3';
import pg from 'pg';
import * as z from 'zod';
import { createServer, sqlStore } from '../../dist/entries/server.js';
import { createApp, decorate, Entity, Property, serverStore } from '../../dist/index.js';
import { compare, counted, inBench, write } from '../harness.mjs';
import { rowsOf } from '../pages/rows.js';
import { openDatabases } from './server.mjs';

const range = (count) => Array.from({ length: count }, (_, index) => index + 1);

async function insert(store, table, records) {
  for (let start = 0; start < records.length; start += 50_000) {
    const changes = records
      .slice(start, start + 50_000)
      .map((data) => ({ type: 'insert', table, key: data.id, label: data.name, data }));
    await store.commit({ changes });
  }
}

const productsDomain = `import { Entity } from 'beanpath';

@Entity()
export class Product {
  id?: number;
  name = '';
  city = '';
  price = 0;
  stock = 0;
}
`;

/** Runs the command in a process of its own. Gives the time from its first row to its last, and its peak memory. */
async function exportByCommand(location, flags) {
  const report = write(
    'export/report.mjs',
    `import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
const { createWriteStream } = fs;
let start, end;
fs.createWriteStream = (file, ...rest) => {
  start = performance.now();
  return createWriteStream(file, ...rest).on('finish', () => (end = performance.now()));
};
syncBuiltinESMExports();
process.on('exit', () => console.log(JSON.stringify([end - start, process.resourceUsage().maxRSS])));
`,
  );
  const [domain, out] = [write('export/domain.ts', productsDomain), inBench('.build/export/out.csv')];
  const command = [inBench('../dist/cli/main.js'), 'export', domain, 'Product', '--db', location];
  const { stdout } = await promisify(execFile)('node', [
    '--import',
    report,
    ...command,
    '--out',
    out,
    ...flags,
  ]);
  const [time, kilobytes] = JSON.parse(stdout.trim().split('\n').at(-1));
  return { out, figures: { s: time / 1000, 'peak memory, MB': kilobytes / 1000 } };
}

/** One cursor on the driver, written in batches. */
async function exportByHand(location, order) {
  const out = inBench('.build/export/hand.csv');
  const text = `select id, name, city, price, stock from "Product" order by ${order}`;
  const quoted = (cell) => (/[",\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
  const file = openSync(out, 'w');
  const put = (rows) =>
    writeSync(
      file,
      rows
        .map((row) => `${row.id},${quoted(row.name)},${quoted(row.city)},${row.price},${row.stock}\r\n`)
        .join(''),
    );
  const client = location.includes('://') ? new pg.Client(location) : undefined;
  await client?.connect();
  const start = performance.now();
  writeSync(file, 'id,name,city,price,stock\r\n');
  if (client) {
    await client.query(`begin; declare rows cursor for ${text}`);
    for (let rows; (rows = (await client.query('fetch 1000 from rows')).rows).length > 0;) put(rows);
  } else {
    const [database, rows] = [new Sqlite(location), []];
    for (const row of database.prepare(text).iterate()) if (rows.push(row) === 1000) put(rows.splice(0));
    put(rows);
    database.close();
  }
  const figures = { s: (performance.now() - start) / 1000 };
  closeSync(file);
  await client?.end();
  return { out, figures };
}

class Product {
  id = 0;
  name = '';
  city = '';
  price = 0;
  stock = 0;
}
decorate(Product, {}, [Entity()]);

async function multiplyByTen(location) {
  const copy = 'update copy set id = id + 100000; insert into "Product" select * from copy;';
  const text = `create temp table copy as select * from "Product"; ${copy.repeat(9)} analyze "Product"`;
  if (!location.includes('://')) return new Sqlite(location).exec(text).close();
  const client = new pg.Client(location);
  await client.connect();
  await client.query(text);
  return client.end();
}

export async function exporting() {
  const databases = await openDatabases();
  for (const kind of ['sqlite', 'postgres']) {
    const location = await databases.create(kind);
    const store = sqlStore(location);
    const app = createApp({ entities: [Product], store });
    await app.start();
    await insert(store, 'Product', rowsOf(100_000));
    await app.stop();
    for (const count of [100_000, 1_000_000]) {
      if (count > 100_000) await multiplyByTen(location);
      for (const [title, flags, order] of [
        ['in key order', [], 'id'],
        ['by price', ['--sort', 'price'], 'price, id'],
      ]) {
        const files = {};
        const measure = (name, run) => async () => {
          const { out, figures } = await run();
          files[name] = out;
          return figures;
        };
        await compare(
          `${kind === 'sqlite' ? 'SQLite' : 'PostgreSQL'}, CSV of ${counted(count)} rows ${title}`,
          {
            beanpath: measure('own', () => exportByCommand(location, flags)),
            'SQL by hand': measure('hand', () => exportByHand(location, order)),
          },
        );
        equal(readFileSync(files.own).equals(readFileSync(files.hand)), true);
      }
    }
  }
  await databases.stop();
}

class Step {
  id = 0;
  name = '';
  previous = undefined;
}
decorate(Step, { previous: [Property({ type: () => Step })] }, [Entity()]);

class Line {
  name = '';
  quantity = 1;
}

class Order {
  id = 0;
  name = '';
  lines = [];

  get total() {
    return this.lines.reduce((sum, { quantity }) => sum + quantity, 0);
  }

  ship() {}

  disableShip() {
    return this.total > 5000 && 'Too heavy';
  }
}
decorate(Order, { lines: [Property({ type: () => [Line] })] }, [Entity()]);

class Paper {
  id = 0;
  name = '';
  scan = undefined;
}
decorate(Paper, { scan: [Property(z.file().optional())] }, [Entity()]);

/** What a browser asks of a server, against the released routes, which give whole records one step at a time. */
export async function loading() {
  const [entities, store] = [[Step, Order, Paper], sqlStore(':memory:')];
  const config = { 'log.level': 'error' };
  const api = await createServer({ entities, store, config, authenticate: () => ({ id: 'bench' }) });
  const scan = new File([new Uint8Array(1_000_000)], 'scan.pdf');
  const linesOf = (quantity) => range(200).map((id) => ({ name: `Article ${id}`, quantity }));
  await insert(
    store,
    'Step',
    range(300).map((id) => ({ id, name: `Step ${id}`, previous: id > 1 ? id - 1 : null })),
  );
  await insert(
    store,
    'Order',
    range(50).map((id) => ({ id, name: `Order ${id}`, lines: linesOf(id) })),
  );
  await insert(
    store,
    'Paper',
    range(50).map((id) => ({ id, name: `Paper ${id}`, scan })),
  );

  let traffic = { requests: 0, KB: 0 };
  async function fetch(url, init) {
    const response = await api.fetch(new Request(url, init));
    const body = await response.arrayBuffer();
    traffic.requests++;
    traffic.KB += body.byteLength / 1000;
    return new Response(body, response);
  }
  const headers = { 'content-type': 'application/json' };
  const post = async (route, body) =>
    (
      await fetch(`http://localhost/api/${route}`, { method: 'POST', headers, body: JSON.stringify(body) })
    ).json();
  const measure = (expected, read) => async () => {
    traffic = { requests: 0, KB: 0 };
    deepEqual(await read(), expected);
    return traffic;
  };
  const browser = createApp({ entities, config, store: serverStore('http://localhost/api', { fetch }) });
  await browser.start();

  await compare('The last of 300 chained records', {
    beanpath: measure(300, async () => {
      let count = 0;
      for (let step = await browser.repository(Step).get(300); step; step = step.previous) count++;
      return count;
    }),
    'whole records': measure(300, async () => {
      let count = 0;
      for (let key = 300; key; count++)
        key = (await post('get', { entity: 'Step', keys: [key] }))[0].data.previous;
      return count;
    }),
  });
  for (const [title, entity, columns] of [
    [
      'A list of 50 orders with 200 lines each, a total and an action',
      'Order',
      ['id', 'name', 'total', 'ship'],
    ],
    ['A list of 50 records with a 1 MB file', 'Paper', ['id', 'name', 'scan']],
  ]) {
    await compare(title, {
      beanpath: measure([50, true], async () => {
        const { rows } = await post('list', { entity, columns });
        return [
          rows.length,
          rows.every(({ cells }) => columns.every((path) => cells[path] && !cells[path].failure)),
        ];
      }),
      'whole records': measure(50, async () => (await post('find', { entity })).rows.length),
    });
  }
  await browser.stop();
  await api.close();
}
