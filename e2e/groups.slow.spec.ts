import { at, button, expect, expectAccessible, openCase, scrollToEnd, test } from './browsing.ts';

for (const [colorScheme, width] of [
  ['light', 1366],
  ['dark', 390],
])
  test(`axe finds nothing in totals, groups and calendars, ${colorScheme} at ${width} px`, async ({
    page,
  }) => {
    await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
    await page.setViewportSize({ width, height: 800 });
    await page.clock.setFixedTime('2025-03-12T12:00Z');
    async function check() {
      await expect(page.locator('[aria-busy=true]')).toHaveCount(0);
      await expectAccessible(page);
      expect(await page.locator('.bp-content').evaluate((each) => each.scrollWidth - each.clientWidth)).toBe(
        0,
      );
    }
    await openCase(page, 'bookings', '/Booking?group=room');
    await expect(at(page.locator('tfoot'), 'price')).toHaveText('€1,405.30');
    await check();
    await openCase(page, 'bookings', '/Booking?calendar=day');
    await expect(page.locator('[data-key]')).toHaveCount(93);
    await check();
    await button(page, 'Week').click();
    await expect(page.locator('[data-group]')).toHaveCount(7);
    await check();
  });

test('on a phone, a grouped list scrolls to its last card', async ({ page }) => {
  await page.setViewportSize({ width: 390, height: 800 });
  await openCase(page, 'bookings', '/Booking?group=state');
  await expect(page.locator('[data-cards]').getByText('Exam')).toBeVisible();
  await scrollToEnd(page);
  await expect(page.locator('[data-group=cancelled]')).toBeInViewport();
  await expect(page.getByText('Dec 24, 2025')).toBeInViewport();
  await button(page, 'Cancelled').click({ modifiers: ['Shift'] });
  await expect(page.locator('tbody tr')).toHaveText([/^Requested/, /^Confirmed/, /^Cancelled/]);
});

test('right to left, a calendar and its arrow keys are mirrored', async ({ page }) => {
  await page.clock.setFixedTime('2025-12-01T12:00Z');
  await openCase(page, 'bookings', '/Booking?calendar=day');
  await page.locator('.beanpath').evaluate((admin) => (admin.dir = 'rtl'));
  await page.locator('[data-key]').focus();
  for (const key of ['Space', 'ArrowRight', 'Space']) await page.keyboard.press(key);
  await expect(page.locator('[data-group="2025-12-23"] [data-key]')).toHaveText('Dance');
});
