import { temporaryDatabases } from '../src/server/fixtures/databases.ts';
import {
  at,
  button,
  choose,
  dialog,
  expect,
  heading,
  importFile,
  input,
  link,
  pick,
  save,
  test,
} from './browsing.ts';
import { addUser, office, serve, signIn } from './serving.ts';

let databases;
test.beforeAll(() => void (databases = temporaryDatabases()));
test.afterAll(() => databases.stop());

test("the demo, on two processes over PostgreSQL: two browsers see each other's edits", async ({
  page,
  browser,
  folder,
}) => {
  const [domain, db] = [folder.copyDemo(), await databases.create('postgres')];
  const servers = await Promise.all([1, 2].map(() => serve(folder, domain, db, '--sales.taxRate=1')));
  expect(servers[0].output()).toContain('beanpath user add');
  await Promise.all([addUser(folder, db, 'ann', '--role admin'), addUser(folder, db, 'bea', '--role staff')]);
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
  // The track arrives only after the price has been typed, and its setter must leave that alone.
  let typed;
  const isTyped = new Promise((resolve) => (typed = resolve));
  await page.route('**/api/get', (route) =>
    route.request().postDataJSON().entity === 'Track'
      ? isTyped.then(() => route.continue())
      : route.continue(),
  );
  await pick(page, input(page, 'lines.track'), 'Golden Meadow');
  await input(page, 'lines.unitPrice').fill('10');
  typed();
  await expect(at(page, 'lines.track').getByRole('link')).toBeVisible();
  await expect(at(page, 'total')).toContainText('$10.00');
  await button(page, 'Issue').click();
  await button(dialog(page), 'Issue').click();
  await expect(at(page, 'includedTax')).toContainText('$5.00');
  await expect(heading(page)).toHaveText('Invoice 413');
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
