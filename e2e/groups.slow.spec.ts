import { at, button, expect, expectAccessible, openCase, test } from './browsing.ts';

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
