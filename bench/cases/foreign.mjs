// TABLES and ROWS set smaller sizes.
import { equal, ok } from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import Sqlite from 'better-sqlite3';
import pg from 'pg';
import { createServer, sqlStore } from '../../dist/entries/server.js';
import { compare, counted, inBench, loadDomain, write } from '../harness.mjs';
import { connect, openDatabases, timing } from './server.mjs';

const [tableCount, rowCount] = [Number(process.env.TABLES ?? 200), Number(process.env.ROWS ?? 5_000_000)];
const kinds = { sqlite: 'SQLite', postgres: 'PostgreSQL' };

async function runScript(location, script) {
  if (!location.includes('://')) return void new Sqlite(location).exec(script).close();
  const client = new pg.Client(location);
  await client.connect();
  await client.query(script);
  await client.end();
}

/** Runs a command for the length of `work`, which gets the address that it prints. */
async function withCommand(args, work) {
  const child = spawn(
    process.execPath,
    [inBench('../dist/cli/main.js'), ...args, '--port', '0', '--no-open'],
    {
      cwd: inBench('.build/foreign'),
      // Vite has set it in this process.
      env: { ...process.env, NODE_ENV: undefined },
      stdio: ['ignore', 'pipe', 'inherit'],
    },
  );
  const ended = once(child, 'exit');
  try {
    const url = await new Promise((resolve, reject) => {
      child.stdout.on('data', (text) => /http:\S+/.test(text) && resolve(/http:\S+/.exec(text)[0]));
      void ended.then(() => reject(new Error(`beanpath ${args[0]} has ended.`)));
    });
    return await work(url);
  } finally {
    child.kill();
    await ended;
  }
}

/** Ten columns and ten rows. Each table refers to the one whose number is half its own. */
function tableScript(index) {
  const parent = index > 0 ? `references thing${index >> 1} (id)` : '';
  const rows = Array.from({ length: 10 }, (_, id) => `(${id + 1}, 'Row ${id + 1}', 'c${id}', ${id}.5, 1)`);
  return `create table thing${index} (
      id integer primary key, name varchar(80) not null, code text unique, note text, price numeric(10, 2),
      stock integer not null default 0, is_active boolean, due date, made_at timestamp, parent_id integer ${parent});
    insert into thing${index} (id, name, code, price, parent_id) values ${rows.join()};`;
}

async function starts(pages, databases) {
  const bare = write(
    'foreign/bare.ts',
    `import { Entity } from 'beanpath';
@Entity() export class Thing0 { name = ''; }
export const seed = () => [Object.assign(new Thing0(), { name: 'Row 1' })];`,
  );
  const untilList = (args) => () =>
    pages.blank(async (page) => {
      const start = performance.now();
      return withCommand(args, async (url) => {
        await page.goto(`${url}#/Thing0`, { waitUntil: 'commit' });
        await page
          .locator('td[data-path="name"]', { hasText: 'Row 1' })
          .first()
          .waitFor({ timeout: 120_000 });
        return { 'from the command to the first list, ms': performance.now() - start };
      });
    });
  for (const [kind, title] of Object.entries(kinds)) {
    const location = await databases.create(kind);
    await runScript(
      location,
      `begin; ${Array.from({ length: tableCount }, (_, index) => tableScript(index)).join('')} commit`,
    );
    await compare(`\`beanpath open\` on ${title}, ${counted(tableCount)} tables`, {
      beanpath: untilList(['open', location]),
      '`beanpath dev` with one class': untilList(['dev', bare]),
    });
  }
}

const bigTable = `
  create table product (id integer primary key, name text not null, city text not null, price integer not null, stock integer not null);
  with recursive numbers (n) as (select cast(1 as bigint) union all select n + 1 from numbers where n < ${rowCount})
  insert into product select n, 'Product ' || n, 'City ' || n % 100, n * 7919 % 1000003, n % 50 from numbers;
  create index product_price on product (price);
  analyze;`;

/** The request that a list sends, through the fetch handler with no network. By hand is the page alone, and the page with its count. */
async function firstPages(databases) {
  const { Product } = await loadDomain('foreign');
  for (const [kind, title] of Object.entries(kinds)) {
    const location = await databases.create(kind);
    await runScript(location, bigTable);
    const direct = await connect(location);
    const api = await createServer({
      entities: [Product],
      store: sqlStore(location, { own: ':memory:' }),
      authenticate: () => ({ id: 'bench' }),
      config: { 'log.level': 'warn' },
    });
    for (const [sort, order, text] of [
      [[], 'id', 'by its key'],
      [[{ path: ['price'] }], 'price, id', 'by an indexed column'],
    ]) {
      const columns = ['id', 'name', 'city', 'price', 'stock'];
      const body = JSON.stringify({ entity: 'Product', columns, sort, limit: 50, mayEstimate: true });
      async function throughApi() {
        const init = { method: 'POST', headers: { 'content-type': 'application/json' }, body };
        const page = await (await api.fetch(new Request('http://localhost/api/list', init))).json();
        ok(Math.abs(page.total / rowCount - 1) < 0.1, page.error?.message);
        return page.rows.map(({ key }) => key);
      }
      const byHand = async () =>
        (await direct.query(`select ${columns.join()} from product order by ${order} limit 50`)).map(
          ({ id }) => id,
        );
      const expected = await byHand();
      equal(expected.length, 50);
      const measure = timing('first page, ms', expected);
      const withCount = () => Promise.resolve(direct.query('select count(*) from product')).then(byHand);
      await compare(
        `${title}, another application's ${counted(rowCount)} rows ${text}`,
        { beanpath: measure(throughApi), 'SQL by hand': measure(byHand) },
        101,
      );
      await compare(
        `${title}, the same`,
        { beanpath: measure(throughApi), 'SQL by hand with a count': measure(withCount) },
        9,
      );
    }
    await direct.end();
    await api.close();
  }
}

export async function foreign(pages) {
  const databases = await openDatabases();
  try {
    await starts(pages, databases);
    await firstPages(databases);
  } finally {
    await databases.stop();
  }
}
