import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { freePort, temporaryDatabases } from '../src/server/fixtures/databases.ts';
import {
  at,
  button,
  choose,
  dialog,
  expect,
  expectAccessible,
  heading,
  importFile,
  input,
  link,
  pick,
  save,
  test,
  toast,
} from './browsing.ts';
import { checkout, command } from './outside.ts';

let databases;
test.beforeAll(() => void (databases = temporaryDatabases()));
test.afterAll(() => databases.stop());

const password = 'long enough words';
const office = {
  'domain.ts': readFileSync(path.join(checkout, 'src/server/fixtures/office.ts'), 'utf8'),
  'host.ts': "export const authenticate = () => ({ id: 'clerk' });",
};
const serve = (folder, domain, db, ...flags) =>
  folder.serve([command, 'serve', domain, '--db', db, '--port', '0', ...flags]);

async function addUser(folder, db, name, more = '') {
  expect(
    await folder.beanpath(`user add ${name}@example.com --name ${name} --db ${db} ${more}`, {
      input: `${password}\n`,
    }),
  ).toMatchObject({ code: 0, stderr: '' });
}

async function signIn(page, url, name) {
  await page.goto(url);
  await page.getByLabel('Email').fill(`${name}@example.com`);
  await page.getByLabel('Password').fill(password);
  await page.keyboard.press('Enter');
  await expect(button(page, 'Sign out')).toBeVisible();
}

test("the demo, on two processes over PostgreSQL: two browsers see each other's edits", async ({
  page,
  browser,
  folder,
}) => {
  const [domain, db] = [folder.copyDemo(), await databases.create('postgres')];
  const servers = await Promise.all([1, 2].map(() => serve(folder, domain, db, '--sales.taxRate=1')));
  expect(servers[0].output()).toContain('beanpath user add');
  await Promise.all([addUser(folder, db, 'ann', '--role admin'), addUser(folder, db, 'bea')]);
  const other = await browser.newPage();
  await signIn(page, `${servers[0].url}#/Customer/1`, 'ann');
  await signIn(other, `${servers[1].url}#/Customer/1`, 'bea');
  await input(other, 'fax').fill('123');
  await input(page, 'company').fill('Shared');
  await save(page);
  await expect(input(other, 'company')).toHaveValue('Shared');
  await save(other);
  await expect(input(page, 'fax')).toHaveValue('123');
  await choose(page, 'More', 'History');
  await expect(dialog(page).getByRole('listitem')).toContainText([/bea.*Fax/s, /ann.*Company/s]);
  await button(page, 'Close').click();

  await button(page, 'New invoice').click();
  await button(page, 'Add row').click();
  await pick(page, input(page, 'lines.track'), 'Golden Meadow');
  await input(page, 'lines.unitPrice').fill('10');
  await expect(at(page, 'total')).toContainText('$10.00');
  await button(page, 'Issue').click();
  await button(dialog(page), 'Issue').click();
  await expect(at(page, 'includedTax')).toContainText('$5.00');
  await expect(heading(page)).toHaveText('Invoice 421');
  await expect(link(other.getByRole('region', { name: 'Invoices' }), '421')).toBeVisible();
  await button(page, 'Overdue invoices').click();
  await expect(page.getByRole('region', { name: 'Overdue invoices' })).toContainText('Issued');

  for (const [each, count] of [
    [page, 1],
    [other, 0],
  ]) {
    await each.evaluate(() => (location.hash = '/Employee/1'));
    await expect(at(each, 'hireDate')).toBeVisible();
    await expect(at(each, 'birthDate')).toHaveCount(count);
  }
  await link(other, 'Employees').first().click();
  await importFile(other, 'id,fax,birthDate\n1,555,2000-01-01\n');
  await expect(dialog(other)).toContainText('left out: birthDate');
  await button(dialog(other), 'Import').click();
  await expect(input(page, 'fax')).toHaveValue('555');
  await other.close();
  await button(page, 'Sign out').click();
  await expect(button(page, 'Sign in')).toBeVisible();
});

test('an object with secret state is edited by the verdicts of the server, through a lost connection', async ({
  page,
  folder,
}) => {
  folder.write(office);
  await addUser(folder, 'office.sqlite', 'cid');
  const flags = ['--port', String(await freePort())];
  const start = () =>
    folder.serve([command, 'serve', 'domain.ts', '--db', 'office.sqlite', ...flags], {
      OFFICE_MOTTO: 'hush-hush',
    });
  const { url, child } = await start();
  const received = [];
  page.on('requestfinished', async (request) =>
    received.push(await (await request.response())?.text().catch(() => '')),
  );
  await page.goto(url);
  await expect(button(page, 'Sign in')).toBeVisible();
  await expectAccessible(page);
  await signIn(page, `${url}#/Worker/1`, 'cid');
  await expect(page.getByRole('navigation').getByRole('link')).toHaveText([
    'Counters',
    'Ticks',
    'Memos',
    'Workers',
  ]);
  await button(page, 'Discount').first().click();
  await expect(at(page, 'total')).toContainText('15');
  await input(page, 'tasks.hours').fill('4');
  await expect(at(page, 'total')).toContainText('30');
  await expect(button(page, 'Book')).toHaveAccessibleDescription('Over budget');
  await input(page, 'desk').fill('S');
  await expect(at(page, 'desk')).toContainText('Taken');
  await input(page, 'desk').fill('Window');
  await input(page, 'limit').fill('4');
  await expect(button(page, 'Book')).toBeEnabled();

  child.kill();
  expect((await once(child, 'exit'))[0]).toBe(0);
  await expect(page.getByText('The connection is lost')).toBeVisible();
  await button(page, 'Save').click();
  await expect(page.getByText('The server cannot be reached')).toBeVisible();
  await start();
  await expect(page.getByText('The connection is lost')).toBeHidden();
  await button(page, 'Book').click();
  await pick(page, input(page, 'book.room'), 'West');
  await button(dialog(page), 'Book').click();
  await expect(toast(page, 'cid has booked West, with a motto of 9 letters')).toBeVisible();
  await button(page, 'Bonus').click();
  await input(dialog(page), 'days').fill('5');
  await button(page, 'Grant').click();
  await expect(at(page, 'holidays')).toContainText('25');
  await page.reload();
  await expect(input(page, 'desk')).toHaveValue('Window');
  await expect(at(page, 'total')).toContainText('30');
  await link(page, 'Workers').first().click();
  const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Roster').click()]);
  expect(download.suggestedFilename()).toBe('roster.txt');
  expect(received.join()).not.toContain('hush-hush');
  for (const file of ['domain.ts', 'assets/', 'office.sqlite', '@fs/etc/hostname'])
    expect((await fetch(url + file)).status).toBe(404);
});

for (const kind of ['sqlite', 'postgres']) {
  test(`killed under writes, a server on ${kind} has lost no acknowledged write and kept no half action`, async ({
    folder,
  }) => {
    const db = await databases.create(kind);
    const first = await serve(folder.write(office), 'domain.ts', db, '--module', 'host.ts');
    let acknowledged = 0;
    async function client() {
      for (;;) {
        const response = await fetch(`${first.url}api/records/Counter/1/actions/increment`, {
          method: 'POST',
          headers: { 'content-type': 'application/json' },
        });
        if (response.ok && ++acknowledged === 100) setTimeout(() => first.child.kill('SIGKILL'), 3);
      }
    }
    await Promise.allSettled(Array.from({ length: 8 }, client));
    const { url } = await serve(folder, 'domain.ts', db, '--module', 'host.ts');
    const read = async (route) => (await fetch(`${url}api/records/${route}`)).json();
    const { count } = (await read('Counter/1')).data;
    expect(acknowledged).toBeGreaterThanOrEqual(100);
    expect(count).toBeGreaterThanOrEqual(acknowledged);
    expect([(await read('Tick')).total, (await read('Counter/1/history')).length]).toEqual([count, count]);
  });
}

test('serves over TLS, compressed', async ({ folder, playwright }) => {
  await folder
    .write(office)
    .run(
      'openssl',
      'req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -keyout key.pem -out cert.pem'.split(' '),
    );
  const { url } = await serve(
    folder,
    'domain.ts',
    'office.sqlite',
    '--module',
    'host.ts',
    '--tls-cert',
    'cert.pem',
    '--tls-key',
    'key.pem',
  );
  const client = await playwright.request.newContext({ ignoreHTTPSErrors: true });
  expect(url).toMatch(/^https:\/\/127\.0\.0\.1:/);
  for (const route of ['', 'api/openapi.json'])
    expect((await client.get(url + route)).headers()['content-encoding']).toBe('gzip');
  await client.dispose();
});
