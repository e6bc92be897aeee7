/** Works in the admin as a user, so that the release leaves in the browser all that it can. */
import { readFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { dumpDatabase } from './indexed-db.mjs';

const press = (scope, name) => scope.getByRole('button', { name, exact: true }).click();
const fill = (page, path, text) => page.locator(`[data-path="${path}"] input`).first().fill(text);

/** Loads the page anew, so that no draft is discarded on the way. */
export async function visit(page, url, route) {
  await page.goto('about:blank');
  await page.goto(`${url}#${route}`);
}

export async function signIn(page, url, { email, password }) {
  await page.goto(url);
  await page.getByLabel('Email').fill(email);
  await page.getByLabel('Password').fill(password);
  await press(page, 'Sign in');
  await expect(page.getByRole('navigation')).toBeVisible();
}

/** Leaves a saved view, chosen columns and three drafts, and returns `localStorage`. */
export async function leaveViewsAndDrafts(page, url) {
  const kept = () => page.evaluate(() => ({ ...localStorage }));
  const waitUntilKept = (text) => expect.poll(async () => JSON.stringify(await kept())).toContain(text);
  async function hideColumn(name) {
    await press(page, 'Columns');
    await page.getByRole('dialog').getByRole('checkbox', { name, exact: true }).uncheck();
    await press(page, 'Done');
  }
  page.on('dialog', (warning) => warning.accept());

  await visit(page, url, '/Exhibit?q=halle&sort=-name&weight.gte=0.2&room.in=a%252Cb%252F50%2525');
  await hideColumn('Id');
  const header = page.getByRole('columnheader', { name: 'Name' });
  const { x, y, width } = await header.boundingBox();
  await header.locator('.bp-grip').hover();
  await page.mouse.down();
  await page.mouse.move(x + width + 100, y + 10);
  await page.mouse.up();
  await press(page, 'Views');
  await press(page, 'Save this view');
  await page.getByRole('dialog').getByLabel('Name').fill('In the hall');
  await page.keyboard.press('Enter');
  await waitUntilKept('In the hall');
  await hideColumn('State');

  await visit(page, url, '/Exhibit/1');
  await fill(page, 'size.width', '31');
  await fill(page, 'treatments.note', 'Polished');
  await fill(page, 'weight', '-4');
  await fill(page, 'name', 'Celestial globe');
  await waitUntilKept('Celestial globe');
  await visit(page, url, '/Loan/2,2024-01-02');
  await fill(page, 'borrower', 'Library');
  await waitUntilKept('Library');
  await visit(page, url, '/Room?new');
  await fill(page, 'code', 'porch');
  await waitUntilKept('porch');
  await visit(page, url, '/Crate');
  return kept();
}

export async function writeIndexedDb(page, url) {
  await page.goto(url);
  await page.waitForFunction(() => window.fixture);
  await page.evaluate(() => window.fixture.writeRecords(window.fixture.app));
  await visit(page, url, '/Exhibit/1');
  await press(page, 'Inspect');
  await expect(page.locator('[data-path="inspections"] input')).toHaveValue('1');
  await visit(page, url, '/Exhibit');
  await press(page, 'File');
  const [download] = await Promise.all([page.waitForEvent('download'), press(page, 'Back up all data')]);
  return {
    backup: readFileSync(await download.path()),
    history: await page.evaluate(() => window.fixture.versionsAndHistory(window.fixture.store)),
    database: await page.evaluate(dumpDatabase, 'museum'),
  };
}

/** Runs in a page that has loaded the build for a script tag. */
export const namesOfScriptTag = () => [
  ...Object.keys(window.beanpath),
  ...Object.keys(window.beanpath.z).map((name) => `z.${name}`),
];
