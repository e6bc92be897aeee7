import { copyFileSync } from 'node:fs';
import path from 'node:path';
import { namesOfScriptTag, signIn, visit } from '../released/freezing/browser.mjs';
import { restoreDatabase } from '../released/freezing/indexed-db.mjs';
import { releases } from '../released/releases.ts';
import { fixturesUrl } from './addresses.ts';
import {
  button,
  cells,
  choose,
  dialog,
  expect,
  input,
  link,
  openCase,
  save,
  test,
  toast,
  upload,
} from './browsing.ts';
import { checkout, command } from './outside.ts';

const headers = (page) => page.locator('th[data-path]');

/** Opens an empty page at the admin's origin, and fills its `localStorage`. */
async function prepare(page, url, entries) {
  await page.route(`${url}empty`, (route) => route.fulfill({ contentType: 'text/html', body: '' }));
  await page.goto(`${url}empty`);
  await page.evaluate((entries) => void Object.assign(localStorage, entries), entries);
}

/** Calls a function of the release's program with its app or its store. */
const run = (page, name, given = 'app') =>
  page.evaluate(([name, given]) => fixture.program[name](fixture.program[given]), [name, given]);

const exported = (page, name) => page.evaluate((name) => fixture.program[name], name);

async function expectAllRecords(page) {
  expect(await run(page, 'loadedObjects')).toEqual(await run(page, 'expectedObjects'));
  expect(await run(page, 'ask')).toEqual(await exported(page, 'answers'));
}

/** Finds what `leaveViewsAndDrafts` left, and saves a restored draft. */
async function expectViewsAndDrafts(page, url) {
  page.on('dialog', (warning) => warning.accept());
  await visit(page, url, '/Exhibit');
  await expect(cells(page, 'name')).toHaveText(['Globe', 'Harbour at dusk', 'Sundial']);
  await expect(headers(page)).toHaveText(['Name', 'Weight', 'Room', 'Inspections', 'Fragile', 'Serial']);
  expect((await headers(page).first().boundingBox()).width).toBeCloseTo(303, -1);
  await choose(page, 'Views', 'In the hall');
  await expect(cells(page, 'name')).toHaveText(['Harbour at dusk', 'Globe']);
  await expect(cells(page, 'state')).toHaveText(['Stored', 'Shown']);
  await expect(page.getByRole('searchbox')).toHaveValue('halle');
  await expect(page).toHaveURL(/weight\.gte=0\.2&room\.in=a%252Cb%252F50%2525/);

  await page.goto(`${url}#/Exhibit/1`);
  await button(page, 'Restore').click();
  await expect(input(page, 'name')).toHaveValue('Celestial globe');
  await expect(input(page, 'size.width')).toHaveValue('31');
  await expect(input(page, 'treatments.note')).toHaveValue('Polished');
  await expect(input(page, 'weight')).toHaveValue('-4');
  await expect(input(page, 'weight')).toHaveAccessibleDescription('Must not be negative');
  await input(page, 'weight').fill('4');
  await save(page);
  await choose(page, 'More', 'History');
  await expect(dialog(page).getByRole('listitem')).toContainText([
    /Celestial globe/,
    /Inspect/,
    /Ball.*Globe/s,
    /./,
  ]);
  await button(page, 'Close').click();

  await page.goto(`${url}#/Loan/2,2024-01-02`);
  await button(page, 'Restore').click();
  await expect(input(page, 'borrower')).toHaveValue('Library');
  await visit(page, url, '/Room?new');
  await button(page, 'Restore').click();
  await expect(input(page, 'code')).toHaveValue('porch');
}

for (const { version, folder: releaseFolder, file, text, json } of releases) {
  test.describe(`of ${version}`, () => {
    test.beforeEach(({ page }) => page.addInitScript((version) => (window.release = version), version));

    test('an IndexedDB database opens with every value and revision, and takes writes', async ({ page }) => {
      await prepare(page, fixturesUrl, {});
      await page.evaluate(restoreDatabase, text('indexed-db.json'));
      await openCase(page, 'released');
      await expectAllRecords(page);
      expect(await run(page, 'versionsAndHistory', 'store')).toMatchObject(json('indexed-db-history.json'));
      expect(await run(page, 'goOnWriting')).toEqual(await exported(page, 'written'));
    });

    test('a backup restores into IndexedDB', async ({ page }) => {
      await openCase(page, 'released', '/Exhibit');
      await upload(page, () => choose(page, 'File', 'Restore a backup'), 'backup.json', text('backup.json'));
      await button(dialog(page), 'Restore').click();
      await expect(toast(page, 'Restored')).toBeVisible();
      await expectAllRecords(page);
    });

    test('columns, views and drafts come back in a browser-only app', async ({ page }) => {
      await prepare(page, fixturesUrl, json('local-storage.json').indexedDb);
      await page.evaluate(restoreDatabase, text('indexed-db.json'));
      await expectViewsAndDrafts(page, `${fixturesUrl}?released`);
    });

    test('the account signs in to `serve`, and finds its columns, views and drafts', async ({
      page,
      folder,
    }) => {
      const { account } = await import(path.join(releaseFolder, 'program/requests.ts'));
      const domain = path.join(releaseFolder, 'program/domain.ts');
      copyFileSync(file('store.sqlite'), path.join(folder.path, 'beanpath.sqlite'));
      const { url } = await folder.serve([command, 'serve', domain, '--port', '0']);
      await prepare(page, url, json('local-storage.json').server);
      await signIn(page, url, account);
      await expectViewsAndDrafts(page, url);
    });

    test('the admin acts, saves and undoes on a custom store', async ({ page }) => {
      await page.addInitScript('window.withCustomStore = true');
      await openCase(page, 'released', '/Exhibit');
      await run(page, 'writeRecords');
      await link(page, 'Globe').click();
      await button(page, 'Inspect').click();
      await expect(input(page, 'inspections')).toHaveValue('1');
      await input(page, 'name').fill('Orb');
      await save(page);
      await button(toast(page, 'Saved'), 'Undo').click();
      await expect(input(page, 'name')).toHaveValue('Globe');
      await expectAllRecords(page);
      expect(await page.evaluate(() => indexedDB.databases())).toEqual([]);
    });

    test('the build for a script tag has every name', async ({ page }) => {
      await page.addScriptTag({ path: path.join(checkout, 'dist/beanpath.js') });
      expect(await page.evaluate(namesOfScriptTag)).toEqual(expect.arrayContaining(json('script-tag.json')));
    });
  });
}
