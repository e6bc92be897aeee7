import {
  button,
  cells,
  choose,
  dialog,
  expect,
  heading,
  openDemo,
  pick,
  remove,
  test,
  toast,
} from './browsing.ts';

const headers = (page) => page.locator('th[data-path]');
const tick = (page, index) => page.locator('tbody').getByRole('checkbox').nth(index).check();
const texts = async (locator) => [...new Set(await locator.allInnerTexts())].map((text) => text.trim());

test('filters of each type, and a sort on two columns, live in the address', async ({ page }) => {
  await openDemo(page);
  await choose(page, 'Filter', 'Genre');
  await pick(page, dialog(page).getByLabel('Is one of'), 'jazz');
  await button(page, 'Apply').click();
  await choose(page, 'Filter', 'Unit price');
  await dialog(page).getByLabel('From').fill('1.2');
  await page.keyboard.press('Enter');
  await choose(page, 'Filter', 'Composer');
  await pick(page, dialog(page).getByLabel('Value is'), 'Empty');
  await button(page, 'Apply').click();
  await choose(page, 'Filter', 'Name');
  await dialog(page).getByLabel('Contains').fill('THE');
  await page.keyboard.press('Enter');
  await button(page, 'Unit price').click();
  await button(page, 'Name').click({ modifiers: ['Shift'] });
  expect(decodeURIComponent(page.url())).toContain(
    'sort=unitPrice,name&genre.in=2&unitPrice.gte=1.2&composer.empty=true&name.contains=THE',
  );

  await page.reload();
  await expect(button(page, 'Genre: Jazz')).toBeVisible();
  await expect.poll(() => texts(cells(page, 'genre'))).toEqual(['Jazz']);
  expect([await texts(cells(page, 'unitPrice')), await texts(cells(page, 'composer'))]).toEqual([
    ['$1.29', '$1.99'],
    [''],
  ]);
  for (const name of await texts(cells(page, 'name'))) expect(name).toMatch(/the/i);
  await button(page, 'Remove the filter on Genre').click();
  await expect.poll(async () => (await texts(cells(page, 'genre'))).length).toBeGreaterThan(1);
  await expect(page.getByText('Duration')).toHaveAccessibleDescription('Computed, so it cannot be sorted');

  await openDemo(page, '/Invoice?status.in=draft&invoiceDate.lte=nonsense&secret.in=1');
  await expect(page.getByText('8 records', { exact: true })).toBeVisible();
});

test('a reference column sorts and searches by what it shows, without case and accents', async ({ page }) => {
  await openDemo(page, '/Invoice?sort=-customer');
  await expect(cells(page, 'customer').first()).toContainText('Zoë');
  await page.getByRole('searchbox').fill('BJORN');
  await expect(cells(page, 'customer').first()).toContainText('Björn');
  await page.getByRole('searchbox').fill('.*');
  await expect(page.getByText('Nothing matches')).toBeVisible();
});

test('columns and views are remembered', async ({ page }) => {
  await openDemo(page, '/Album?q=river');
  await button(page, 'Columns').click();
  await dialog(page).getByRole('checkbox', { name: 'Id' }).uncheck();
  await button(page, 'Move Artist up').click();
  await button(page, 'Done').click();
  const before = await headers(page).first().boundingBox();
  await headers(page).first().locator('.bp-grip').hover();
  await page.mouse.down();
  await page.mouse.move(before.x + 200, before.y + 10);
  await page.mouse.up();
  await choose(page, 'Views', 'Save this view');
  await dialog(page).getByLabel('Name').fill('Rivers');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('dialog')).toBeHidden();
  await page.reload();
  await expect(headers(page)).toHaveText(['Artist', 'Title']);
  expect((await headers(page).first().boundingBox()).width).toBeCloseTo(204, -1);
  await choose(page, 'Views', 'Default view');
  await expect(headers(page)).toHaveText(['Id', 'Title', 'Artist']);
  await choose(page, 'Views', 'Rivers');
  await expect(headers(page)).toHaveText(['Artist', 'Title']);
  await expect(page.getByRole('searchbox')).toHaveValue('river');
});

test('arrow keys move through the grid, and a cell is edited under the rules of the form', async ({
  page,
}) => {
  await openDemo(page);
  await expect(cells(page, 'name').first()).toHaveText(/\w/);
  await cells(page, 'name').first().focus();
  for (const key of ['ArrowDown', 'End', 'Enter']) await page.keyboard.press(key);
  const editor = page.getByRole('group', { name: 'Edit Unit price' });
  await editor.getByRole('textbox').fill('-1');
  await page.keyboard.press('Enter');
  await expect(editor).toContainText('Must be 0 or more');
  await editor.getByRole('textbox').fill('7');
  await page.keyboard.press('Enter');
  await expect(cells(page, 'unitPrice').nth(1)).toHaveText('$7.00');
  await expect(cells(page, 'unitPrice').nth(1)).toBeFocused();
  await page.keyboard.press('Control+End');
  await expect(page.locator('tr[aria-rowindex]').last().locator('td').last()).toBeFocused();

  await openDemo(page, '/Invoice');
  await expect(cells(page, 'customer').first()).toHaveText(/\w/);
  await cells(page, 'customer').first().press('F2');
  await expect(toast(page, 'Only a draft can be changed')).toBeVisible();
  await cells(page, 'id').first().press('Enter');
  await expect(heading(page)).toHaveText('Invoice 1');
});

test('a ticked record stays the one meant after a sort', async ({ page }) => {
  await openDemo(page);
  await tick(page, 2);
  await button(page, 'Name').click();
  await choose(page, 'Edit', 'Composer');
  await dialog(page).getByLabel('Composer').fill('Ticked');
  await button(page, 'Apply').click();
  await expect(dialog(page)).toContainText('1 done, 0 refused');
  await button(page, 'Close').click();
  await page.getByRole('searchbox').fill('Ticked');
  await expect(page.getByText('1 record', { exact: true })).toBeVisible();
  await expect(page.locator('.bp-row-link')).toHaveAttribute('href', '#/Track/3');
});

test('an action runs on all that match, and reports those that refuse', async ({ page }) => {
  await openDemo(page, '/Invoice?id.gte=410');
  await page.getByLabel('Select all that match').check();
  await choose(page, 'Actions', 'Issue');
  await button(dialog(page), 'Issue').click();
  await expect(dialog(page)).toContainText('8 done, 3 refused');
  await expect(dialog(page).getByRole('row', { name: 'Invoice 410' })).toContainText('This is hidden');
  await button(page, 'Close').click();
  await expect(page.getByText('3 selected')).toBeVisible();

  await openDemo(page, '/Genre');
  await tick(page, 0);
  await remove(page);
  await expect(dialog(page)).toContainText(/Rock.*refer to it: \d+ Tracks/);
});

test('long bulk work shows progress and can be cancelled', async ({ page }) => {
  await openDemo(page);
  await page.getByLabel('Select all that match').check();
  await choose(page, 'Actions', 'Discount');
  await button(dialog(page), 'Discount').click();
  await expect(dialog(page).getByRole('status').first()).toContainText(/^[1-9]\d* done/);
  await button(page, 'Cancel').click();
  await expect(dialog(page)).toContainText(/done, 0 refused, [\d,]+ not started/);
});
