import {
  button,
  cells,
  expect,
  expectAccessible,
  heading,
  input,
  link,
  openCase,
  openDemo,
  scrollToEnd,
  test,
} from './browsing.ts';

const searchBox = (page) => page.getByRole('combobox', { name: 'Go to a list' });
const current = (page) => page.locator('[aria-current=page]');

test('a small app has neither a search box nor groups that fold', async ({ page }) => {
  await openDemo(page);
  await expect(link(page.getByRole('navigation'), 'Invoices')).toBeVisible();
  await expect(searchBox(page)).toHaveCount(0);
  await expect(page.locator('nav h2 button')).toHaveCount(0);
});

test('an app of 200 entities asks only for the list that it shows', async ({ page }) => {
  await openCase(page, 'many');
  await expect(page.getByText('0 records')).toBeVisible();
  await expect(current(page)).toHaveText('Billing accounts');
  expect(await page.evaluate(() => [...new Set(fixture.asked)])).toEqual(['BillingAccount']);
});

test("groups fold and are remembered, and the present list's is open and in view", async ({ page }) => {
  await openCase(page, 'many', '/SupportTask');
  await expect(current(page)).toBeInViewport({ ratio: 1 });
  await expect(searchBox(page)).toBeInViewport();
  await expect(page.getByRole('navigation').getByRole('link')).toHaveCount(20);
  await expectAccessible(page);

  await button(page, 'Support').click();
  await expect(current(page)).toBeHidden();
  await button(page, 'Fleet').press('Enter');
  await link(page, 'Fleet notes').click();
  await button(page, 'Crm').click();
  await page.reload();
  await expect(page.getByRole('navigation').getByRole('button', { expanded: true })).toHaveText([
    'Crm',
    'Fleet',
  ]);
  await expect(current(page)).toBeInViewport({ ratio: 1 });
});

test('a list is found by typing, arrows and Enter', async ({ page }) => {
  await openCase(page, 'many');
  await searchBox(page).fill('CAFE');
  await expect(page.getByRole('option')).toHaveCount(10);
  await expectAccessible(page);
  await searchBox(page).press('ArrowUp');
  await searchBox(page).press('ArrowUp');
  await searchBox(page).press('ArrowDown');
  await searchBox(page).press('Enter');
  await expect(heading(page)).toHaveText('Support cafés');
  await expect(searchBox(page)).toHaveValue('');
  await expect(current(page)).toBeInViewport({ ratio: 1 });

  await searchBox(page).fill('e');
  await searchBox(page).press('ArrowUp');
  await expect(page.getByRole('option', { selected: true })).toBeInViewport();
  await expectAccessible(page);
  await searchBox(page).fill('zebra');
  await expect(page.getByRole('navigation').getByRole('status')).toHaveText('Nothing matches');
  await searchBox(page).press('Escape');
  await expect(current(page)).toBeInViewport();
});

test('in a panel, the navigation scrolls and the page around it does not', async ({ page }) => {
  await page.setViewportSize({ width: 1280, height: 400 });
  await openCase(page, 'many', 'panel');
  await expect(current(page)).toHaveText('Support tasks');
  expect(await page.evaluate(() => scrollY)).toBe(0);
  await page.setViewportSize({ width: 1280, height: 900 });
  await expect(current(page)).toBeInViewport({ ratio: 1 });
});

test.describe('on a phone, in German and right to left', () => {
  test.use({ viewport: { width: 390, height: 700 }, locale: 'de-DE' });

  test('the menu opens at the present list, and closes on a choice', async ({ page }) => {
    await openCase(page, 'many', '/SupportTask');
    await page.evaluate(() => (document.dir = 'rtl'));
    await button(page, 'Menü').click();
    await expect(current(page)).toBeInViewport({ ratio: 1 });
    await expectAccessible(page);
    const box = page.getByRole('combobox', { name: 'Zu einer Liste' });
    await box.fill('stock pay');
    await page.getByRole('option').click();
    await expect(heading(page)).toHaveText('Stock payments');
    await expect(box).toBeHidden();
  });
});

test('a list shows an estimate, and finds its last row when it was scrolled past that', async ({ page }) => {
  await openCase(page, 'estimates');
  await expect(page.getByText('About 5,000,000 records')).toBeVisible();
  await expect(cells(page, 'name').first()).toHaveText('Reading 1');
  await scrollToEnd(page);
  await expect(cells(page, 'name').first()).toHaveText('');
  await page.evaluate(() => fixture.counts.open());
  await expect(page.getByText('500 records', { exact: true })).toBeVisible();
  await expect(link(page, 'Reading 500')).toBeInViewport();
});

test('a combo box and a related list do not wait for a count', async ({ page }) => {
  await openCase(page, 'estimates', '/Alarm?new');
  await input(page, 'reading').fill('read');
  await expect(page.getByText('Many more. Type to narrow the list.')).toBeVisible();
  await input(page, 'reading').press('Escape');
  await link(page, 'Meters').click();
  await link(page, 'Cellar').click();
  await expect(page.getByText('1–10 of about 5,000,000')).toBeVisible();
  await page.evaluate(() => fixture.counts.open());
  await expect(page.getByText('1–10 of 500')).toBeVisible();
});

test('a list without a key says why it is read-only, and shows rows that are alike', async ({ page }) => {
  await openCase(page, 'keyless');
  const note = page.getByText('it has no key by which a row could be changed');
  await expect(note).toBeVisible();
  await expect(cells(page, 'guest')).toHaveText(['Ann', 'Ann', 'Bob']);
  await expect(link(page, 'New')).toHaveCount(0);
  await page.getByRole('checkbox', { name: 'Select Bob' }).check();
  await expect(page.getByText('1 selected')).toBeVisible();
  await expect(page.getByRole('button', { name: /^(Edit|Delete)$/ })).toHaveCount(0);
  await expectAccessible(page);
  await link(page, 'Doors').click();
  await expect(note).toBeHidden();
  await link(page, 'Front').click();
  await expect(page.getByRole('region', { name: 'Visits' }).getByRole('link', { name: 'Ann' })).toHaveCount(
    2,
  );
});
