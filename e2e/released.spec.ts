import path from 'node:path';
import { namesOfScriptTag } from '../released/freezing/browser.mjs';
import { restoreDatabase } from '../released/freezing/indexed-db.mjs';
import { releases } from '../released/releases.ts';
import { fixturesUrl } from './addresses.ts';
import {
  button,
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
import { checkout } from './outside.ts';
import { expectViewsAndDrafts, prepare } from './remembered.ts';

/** Calls a function of the release's program with its app or its store. */
const run = (page, name, given = 'app') =>
  page.evaluate(([name, given]) => fixture.program[name](fixture.program[given]), [name, given]);

const exported = (page, name) => page.evaluate((name) => fixture.program[name], name);

async function expectAllRecords(page) {
  expect(await run(page, 'loadedObjects')).toEqual(await run(page, 'expectedObjects'));
  expect(await run(page, 'ask')).toEqual(await exported(page, 'answers'));
}

for (const { version, text, json } of releases) {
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
