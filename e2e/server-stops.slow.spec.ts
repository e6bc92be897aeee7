import { once } from 'node:events';
import { freePort, temporaryDatabases } from '../src/server/fixtures/databases.ts';
import { at, button, dialog, expect, expectAccessible, input, link, pick, test, toast } from './browsing.ts';
import { command } from './outside.ts';
import { addUser, office, serve, signIn } from './serving.ts';

let databases;
test.beforeAll(() => void (databases = temporaryDatabases()));
test.afterAll(() => databases.stop());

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
