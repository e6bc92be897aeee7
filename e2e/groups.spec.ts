import { at, button, cells, dialog, expect, link, openCase, test, toast } from './browsing.ts';

const group = (page, value) => page.locator(`[data-group="${value}"]`);

test('a grouped list has counts and totals, and folds', async ({ page }) => {
  await openCase(page, 'bookings', '/Booking?group=state');
  const footer = page.locator('tfoot');
  await expect(at(footer, 'price')).toHaveText('€1,405.30');
  await expect(group(page, 'requested')).toContainText('401 records');
  expect(await page.locator('tbody tr').count()).toBeLessThan(50);
  await button(page, 'Requested').click();
  await expect(cells(page, 'name')).toHaveText(['Banquet', 'Choir', 'Dance']);
  await expect(at(group(page, 'confirmed'), 'price')).toHaveText('€0.30');
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('Enter');
  await expect(cells(page, 'name')).toHaveText(['Dance']);

  await at(footer, 'price').getByRole('button').click();
  await button(footer, 'Greatest').click();
  await button(page, 'Columns').click();
  await dialog(page).getByLabel('Total of Guests').selectOption('Sum');
  await page.reload();
  await expect(footer.locator('[data-path]')).toHaveText(['461', '€1,000.00']);
});

test('a calendar opens where there are records, and moves them by the rules', async ({ page }) => {
  await page.clock.setFixedTime('2025-10-15T12:00Z');
  await openCase(page, 'bookings', '/Booking?calendar=day');
  await expect(page.getByRole('heading', { name: 'December 2025' })).toBeVisible();
  await link(page, 'Dance').dragTo(group(page, '2025-12-25'));
  await expect(toast(page, 'We are closed on Christmas Day')).toBeVisible();
  await link(group(page, '2025-12-24'), 'Dance').focus();
  for (const key of ['Space', 'ArrowUp', 'Space']) await page.keyboard.press(key);
  await expect(link(group(page, '2025-12-17'), 'Dance')).toBeFocused();
  await button(page, 'Undo').click();
  await expect(link(group(page, '2025-12-24'), 'Dance')).toBeVisible();

  await button(page, 'Today').click();
  for (let month = 10; month > 3; month--) await button(page, 'Previous month').click();
  await link(group(page, '2025-03-10'), '39 more').click();
  await expect(page.getByText('42 records')).toBeVisible();
  await page.goBack();
  await expect(page.getByRole('heading', { name: 'March 2025' })).toBeVisible();
});
