import { button, cells, dialog, expect, openDemo, test, toast } from './browsing.ts';

test.use({ permissions: ['clipboard-read', 'clipboard-write'] });

test('a dragged range is copied, pasted elsewhere after a preview, and undone', async ({ page }) => {
  await openDemo(page);
  const names = cells(page, 'name');
  await expect(names.locator('a').nth(5)).toBeVisible();
  const before = await names.allInnerTexts();
  await names.first().locator('a').hover();
  await page.mouse.down();
  await cells(page, 'genre').nth(1).hover();
  await page.mouse.up();
  await expect(page.locator('td[aria-selected=true]')).toHaveCount(6);
  await page.keyboard.press('Shift+ArrowLeft');
  await page.keyboard.press('ControlOrMeta+c');
  await expect(toast(page, 'Cells copied: 4')).toBeVisible();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toMatch(
    new RegExp(`^${before[0]}\t.+\r?\n${before[1]}\t.+\r?\n$`),
  );
  for (const key of ['ArrowLeft', 'ArrowDown', 'ControlOrMeta+v']) await page.keyboard.press(key);
  await expect(dialog(page).getByRole('status').first()).toHaveText(
    'Cells: 2 to change, 2 unchanged, 0 refused',
  );
  await button(dialog(page), 'Paste').click();
  await expect(names.nth(3)).toHaveText(before[1]);
  await button(toast(page, 'Cells pasted: 2'), 'Undo').click();
  await expect(names.nth(2)).toHaveText(before[2]);
  await expect(names.nth(3)).toHaveText(before[3]);
});
