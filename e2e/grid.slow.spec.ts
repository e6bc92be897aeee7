import {
  at,
  button,
  cells,
  dialog,
  expect,
  expectAccessible,
  openDemo,
  scrollToEnd,
  test,
  toast,
} from './browsing.ts';

test.use({ permissions: ['clipboard-read', 'clipboard-write'] });

const widths = (page) => page.locator('thead th').evaluateAll((all) => all.map((each) => each.offsetWidth));
const cutOff = (page) =>
  page
    .locator('td[data-path]')
    .evaluateAll((all) =>
      all.filter((cell) => cell.scrollWidth > cell.clientWidth).map((cell) => cell.textContent),
    );

async function openList(page, route) {
  await openDemo(page, route);
  await expect(page.locator('.bp-row-link').first()).toBeVisible();
}

test('columns fit their content, stay as they are while scrolling, and yield to the user', async ({
  page,
}) => {
  await openList(page, '/Track');
  const before = await widths(page);
  expect(await cutOff(page)).toEqual([]);
  await scrollToEnd(page);
  await expect(page.locator('tr[aria-rowindex="2402"] a').first()).toBeVisible();
  expect(await widths(page)).toEqual(before);
  await button(page, 'Columns').click();
  await page.getByLabel('Width of Album').fill('90');
  await page.getByLabel('Width of Album').blur();
  await expect.poll(async () => (await widths(page))[2]).toBe(90);
});

for (const dir of ['ltr', 'rtl'])
  test(`the first column stays in view, ${dir}`, async ({ page }) => {
    await page.setViewportSize({ width: 800, height: 600 });
    await openList(page, '/Track');
    await page.evaluate((way) => (document.dir = way), dir);
    await cells(page, 'name').first().focus();
    await page.keyboard.press('End');
    await expect(cells(page, 'unitPrice').first()).toBeInViewport({ ratio: 0.9 });
    await expect(cells(page, 'name').first()).toBeInViewport({ ratio: 1 });
    await expectAccessible(page);
  });

test('a range reaches rows that are not drawn, up to its limit', async ({ page }) => {
  await openList(page, '/Track');
  await cells(page, 'name')
    .first()
    .click({ modifiers: ['Shift'] });
  for (let step = 0; step < 20; step++) await page.keyboard.press('Shift+PageDown');
  await page.locator('.bp-scroller').evaluate((element) => element.scrollTo(0, 30_000));
  await expect(page.locator('td[aria-selected=true]')).toHaveCount(0);
  await page.keyboard.press('ControlOrMeta+c');
  await expect(toast(page, 'Cells copied: 201')).toBeVisible();
  expect((await page.evaluate(() => navigator.clipboard.readText())).trim().split('\n')).toHaveLength(201);
  await cells(page, 'name').nth(10).focus();
  await page.keyboard.press('Control+Shift+End');
  await page.keyboard.press('ControlOrMeta+c');
  await expect(toast(page, 'at most 1,000 rows')).toBeVisible();
});

test('a page without the clipboard API still copies', async ({ page }) => {
  await openList(page, '/Track');
  await page.evaluate(() => (navigator.clipboard.write = undefined));
  await cells(page, 'unitPrice').first().focus();
  await page.keyboard.press('Shift+ArrowDown');
  await expect(page.locator('td[aria-selected=true]')).toHaveCount(2);
  await page.keyboard.press('ControlOrMeta+c');
  await expect(toast(page, 'Cells copied: 2')).toBeVisible();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toMatch(/^(\d\.\d+\r?\n){2}$/);
});

for (const colorScheme of ['light', 'dark'])
  test.describe(colorScheme, () => {
    test.use({ colorScheme });

    test('tones, a range and the preview of a paste are accessible', async ({ page }) => {
      await openList(page, '/Invoice?status.not=draft&sort=-id');
      await expect(cells(page, 'status').locator('[data-tone=success]').first()).toHaveText('Paid');
      await expectAccessible(page);
      await openList(page, '/Track');
      await cells(page, 'composer').first().focus();
      await page.keyboard.press('Shift+ArrowDown');
      await expect(page.locator('td[aria-selected=true]')).toHaveCount(2);
      await expectAccessible(page);
      await page.evaluate(() => navigator.clipboard.writeText('Bach\t9:99\t2\nHolst\t\tfree'));
      await page.keyboard.press('ControlOrMeta+v');
      await expect(dialog(page).getByRole('table', { name: 'Refused cells' })).toContainText(
        'This is not a number',
      );
      await expectAccessible(page);
    });

    test('on a phone rows are cards, which are sorted, ticked and scrolled to the end', async ({ page }) => {
      await page.setViewportSize({ width: 390, height: 700 });
      await openList(page, '/Track');
      await expect(cells(page, 'unitPrice').first()).toBeInViewport({ ratio: 1 });
      await expectAccessible(page);
      await at(page.locator('thead'), 'unitPrice').getByRole('button').click();
      await expect(page).toHaveURL(/sort=unitPrice/);
      await page.locator('tbody').getByRole('checkbox').first().check();
      await expect(page.getByText('1 selected')).toBeVisible();
      await scrollToEnd(page);
      await expect(cells(page.locator('tr[aria-rowindex="2402"]'), 'unitPrice')).toBeInViewport({ ratio: 1 });
      expect(await page.locator('tbody tr').count()).toBeLessThan(30);
    });
  });

test('a range in a grouped list has the rows that are marked', async ({ page }) => {
  await openList(page, '/Track?group=genre');
  const names = cells(page.locator('tr[data-link]'), 'name');
  await names.nth(1).focus();
  await page.keyboard.press('Shift+ArrowDown');
  await expect(page.locator('td[aria-selected=true]')).toHaveCount(2);
  await page.keyboard.press('ControlOrMeta+c');
  await expect(toast(page, 'Cells copied: 2')).toBeVisible();
  const copied = await page.evaluate(() => navigator.clipboard.readText());
  expect(copied.trim().split(/\r?\n/)).toEqual((await names.allInnerTexts()).slice(1, 3));
});

test('the focus stays with its record when a change elsewhere moves the rows', async ({ page, context }) => {
  await openDemo(page, '/Genre?sort=name');
  const second = page.locator('td[data-path=name]').nth(1);
  const name = await second.textContent();
  await second.focus();
  const other = await context.newPage();
  await openDemo(other, '/Genre?new');
  await other.getByLabel('Name').fill('Aaa');
  await other.getByRole('button', { name: 'Save', exact: true }).click();
  await expect(page.locator('td[data-path=name]').first()).toHaveText('Aaa');
  await expect(page.locator('td:focus')).toHaveText(name);
});
