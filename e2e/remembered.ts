import { visit } from '../released/freezing/browser.mjs';
import { button, cells, choose, dialog, expect, input, save } from './browsing.ts';

const headers = (page) => page.locator('th[data-path]');

/** Opens an empty page at the admin's origin, and fills its `localStorage`. */
export async function prepare(page, url, entries) {
  await page.route(`${url}empty`, (route) => route.fulfill({ contentType: 'text/html', body: '' }));
  await page.goto(`${url}empty`);
  await page.evaluate((entries) => void Object.assign(localStorage, entries), entries);
}

/** Finds what `leaveViewsAndDrafts` left, and saves a restored draft. */
export async function expectViewsAndDrafts(page, url) {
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
