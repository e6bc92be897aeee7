/** Has a release write its stores, and keeps them with its API. docs/compatibility.md says how to use it. */
import { strictEqual } from 'node:assert';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from '@playwright/test';
import { build, preview } from 'vite';
import { launchOptions } from '../../.ci/browser.mjs';
import { leaveViewsAndDrafts, namesOfScriptTag, signIn, writeIndexedDb } from './browser.mjs';
import { commandsOf } from './commands.mjs';

if (process.argv.length !== 4) {
  console.error(
    'Usage: node freeze.mjs <built checkout of the release> <URL of an empty PostgreSQL database>',
  );
  process.exit(2);
}
const [checkout, postgresUrl] = [path.resolve(process.argv[2]), process.argv[3]];
const { version } = JSON.parse(readFileSync(path.join(checkout, 'package.json'), 'utf8'));
const release = path.join(import.meta.dirname, '..', version);
const frozen = path.join(release, 'frozen');
if (existsSync(frozen)) throw new Error(`${version} is frozen already.`);

// Within the checkout, `beanpath` means the release's own build.
const work = path.join(checkout, '.build/freezing');
const out = path.join(work, 'frozen');
const load = (file) => import(pathToFileURL(path.join(checkout, file)).href);
const keep = (name, content) => writeFileSync(path.join(out, name), content);
const keepJson = (name, value) => keep(name, `${JSON.stringify(value, undefined, 1)}\n`);

rmSync(work, { recursive: true, force: true });
cpSync(path.join(release, 'program'), work, { recursive: true });
cpSync(path.join(checkout, 'docs/api.txt'), path.join(out, 'api.txt'));
keepJson('commands.json', await commandsOf(checkout));

const { beanpath } = await load('dist/entries/vite.js');
const { createServer, sqlStore } = await load('dist/entries/server.js');
const config = () => ({
  root: work,
  configFile: false,
  logLevel: 'warn',
  plugins: [beanpath({ include: `${work}/*.ts` })],
});
await build({
  ...config(),
  build: { ssr: 'index.ts', outDir: 'node', rolldownOptions: { external: [/^beanpath/] } },
});
const program = await load('.build/freezing/node/index.js');

async function withServer(location, task) {
  const store = sqlStore(location);
  const server = await createServer({ entities: program.entities, store, config: { 'log.level': 'warn' } });
  await task(server, store).finally(() => server.close());
}

const writeDatabase = (location, kind) =>
  withServer(location, async (server, store) => {
    await program.writeRecords(server.app);
    await server.addUser(program.account);
    const send = program.clientOf(server);
    await program.signIn(send);
    strictEqual((await send('POST /records/Exhibit/1/actions/inspect', {})).status, 200);
    keepJson(`${kind}-history.json`, await program.versionsAndHistory(store));
  });

await writeDatabase(postgresUrl, 'postgres');
const dump = execFileSync('pg_dump', ['--inserts', '--no-owner', '--no-privileges', postgresUrl]);
// These two commands are psql's own, and no SQL.
keep('postgres.sql', String(dump).replace(/^\\(un)?restrict .*\n/gm, ''));

await writeDatabase(path.join(out, 'store.sqlite'), 'sqlite');
function copyOfSqlite(name) {
  cpSync(path.join(out, 'store.sqlite'), path.join(work, name));
  return path.join(work, name);
}

// The requests write, so they come after the databases are kept.
for (const [kind, location] of Object.entries({
  postgres: postgresUrl,
  sqlite: copyOfSqlite('routes.sqlite'),
})) {
  await withServer(location, async (server) =>
    keepJson(`${kind}-routes.json`, await program.callEveryRoute(program.clientOf(server))),
  );
}

writeFileSync(
  path.join(work, 'index.html'),
  `<!doctype html><div id="root"></div>
<script type="module">import * as fixture from './page.ts'; window.fixture = fixture;</script>`,
);
const alias = [
  { find: /^beanpath$/, replacement: path.join(checkout, 'dist/index.js') },
  { find: /^beanpath\/(\w+)$/, replacement: path.join(checkout, 'dist/entries/$1.js') },
];
await build({ ...config(), resolve: { alias } });
const site = await preview({ ...config(), preview: { host: '127.0.0.1', port: 0 } });
const browser = await chromium.launch(launchOptions());
const newPage = () => browser.newPage({ locale: 'en-US', timezoneId: 'UTC' });
const flags = ['--port', '0', '--db', copyOfSqlite('served.sqlite'), '--log.level=warn'];
const served = spawn(process.execPath, ['../../dist/cli/main.js', 'serve', 'domain.ts', ...flags], {
  cwd: work,
  stdio: ['ignore', 'pipe', 'inherit'],
});
try {
  const [serverUrl] = /http:\S+/.exec(String(await once(served.stdout, 'data')));
  const [siteUrl] = site.resolvedUrls.local;
  const [alone, signedIn, blank] = [await newPage(), await newPage(), await newPage()];
  const { backup, history, database } = await writeIndexedDb(alone, siteUrl);
  keep('backup.json', backup);
  keepJson('indexed-db.json', database);
  keepJson('indexed-db-history.json', history);
  await signIn(signedIn, serverUrl, program.account);
  keepJson('local-storage.json', {
    indexedDb: await leaveViewsAndDrafts(alone, siteUrl),
    server: await leaveViewsAndDrafts(signedIn, serverUrl),
  });
  await blank.addScriptTag({ path: path.join(checkout, 'dist/beanpath.js') });
  keepJson('script-tag.json', await blank.evaluate(namesOfScriptTag));
} finally {
  served.kill();
  await Promise.all([browser.close(), site.close()]);
}
cpSync(out, frozen, { recursive: true });
console.log(`Froze ${version} in ${path.relative('.', frozen)}`);
