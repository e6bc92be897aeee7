import {
  at,
  button,
  cells,
  expect,
  input,
  link,
  openCase,
  pick,
  save,
  scrollToEnd,
  test,
} from './browsing.ts';
import { chinookBySql, lacksChinookScript } from './chinook-by-sql.ts';
import { lacksChinook, readChinook } from './chinook.ts';

test.skip(lacksChinook, 'The Chinook files are not in ../shared/data/chinook');

async function openChinook(page, route) {
  await page.exposeFunction('readChinook', readChinook);
  await openCase(page, 'chinook', route);
  await page.evaluate(() => fixture.app.start());
}

test('3,503 tracks scroll, sort and search, with few rows in the DOM', async ({ page }) => {
  await openChinook(page, '/Track');
  await expect(page.getByText('3,503 records', { exact: true })).toBeVisible();
  await scrollToEnd(page);
  await expect(cells(page, 'name').last()).toHaveText('Koyaanisqatsi');
  await expect(cells(page, 'name').last()).toBeInViewport();
  expect(await page.locator('tr').count()).toBeLessThan(100);

  await button(page, 'Name').click();
  await button(page, 'Name').click();
  await expect(cells(page, 'name').first()).toHaveText('Zooropa');
  await page.getByRole('searchbox').fill('100%');
  await expect(cells(page, 'name')).toHaveText(['100% HardCore']);
  await page.reload();
  await expect(cells(page, 'name')).toHaveText(['100% HardCore']);
  await expect(page.getByRole('columnheader', { name: 'Name' })).toHaveAttribute('aria-sort', 'descending');
});

test('sorted by price, a walk to the end meets each track once', async ({ page }) => {
  await page.setViewportSize({ width: 1280, height: 3000 });
  await openChinook(page, '/Track?sort=unitPrice');
  await expect(page.getByText('3,503 records', { exact: true })).toBeVisible();
  const links = await page.evaluate(async () => {
    const scroller = document.querySelector('.bp-scroller');
    const seen = new Map();
    while (seen.size < 3503) {
      scroller.scrollTop = seen.size * 36;
      await new Promise((resolve) => requestAnimationFrame(resolve));
      for (const link of scroller.querySelectorAll('.bp-row-link'))
        seen.set(link.closest('tr').ariaRowIndex, link.hash);
    }
    return [...seen.values()];
  });
  expect(new Set(links).size).toBe(3503);
});

test('invoice 404 has 14 lines and a total of 25.86, and an edit survives a reload', async ({ page }) => {
  await openChinook(page, '/Invoice/404');
  await expect(at(page, 'lines.track')).toHaveCount(14);
  await expect(at(page, 'total')).toContainText('$25.86');
  await input(page, 'lines.quantity').fill('2');
  await expect(at(page, 'total')).toContainText('$26.85');
  await save(page);
  await page.reload();
  await expect(at(page, 'total')).toContainText('$26.85');
});

test('a playlist of 3,290 tracks is searched and edited with few rows in the DOM', async ({ page }) => {
  await openChinook(page, '/Playlist/1');
  const tracks = at(page, 'tracks');
  await expect(tracks).toContainText('3,290');
  expect(await page.locator('tr').count()).toBeLessThan(100);
  await tracks.getByRole('searchbox').fill('zooropa');
  await button(tracks, 'Remove row 1').click();
  await expect(tracks).toContainText('3,289');
  await pick(page, tracks.getByRole('combobox'), 'Occupation / Precipice');
  await expect(link(tracks, 'Occupation / Precipice')).toBeVisible();
  await save(page);
  await page.reload();
  await expect(tracks).toContainText('3,290');
  await scrollToEnd(tracks);
  await expect(at(tracks, 'tracks.name').last()).toHaveText('Occupation / Precipice');
});

test('IndexedDB gives the answers of SQL by hand, and the pages show them', async ({ page }) => {
  test.skip(lacksChinookScript, 'The Chinook script is not in ../shared/data/databases/chinook');
  const { files, answers } = chinookBySql();
  await page.exposeFunction('readChinook', () => files);
  await page.exposeFunction('chinookStatus', () => 'paid');
  await openCase(page, 'chinook', '/Customer?sort=-revenue');
  await page.evaluate(() => fixture.app.start());
  expect(await page.evaluate(() => fixture.answers())).toEqual({ ...answers, total: '2328.6' });
  await expect(cells(page, 'revenue').first()).toHaveText('$49.62');
  await link(page, 'Helena').click();
  await expect(at(page, 'invoiceCount')).toContainText('7');
  await expect(at(page, 'invoices').locator('tbody tr')).toHaveCount(7);
  await expect(page.locator('[data-related="Invoice.customer"]')).toHaveCount(1);
});
