import {
  button,
  cells,
  choose,
  dialog,
  expect,
  expectAccessible,
  heading,
  input,
  link,
  openDemo,
  save,
  test,
  toast,
} from './browsing.ts';

for (const [colorScheme, width] of [
  ['light', 1280],
  ['dark', 360],
]) {
  test(`axe finds nothing on any screen, ${colorScheme} at ${width} px, and nothing overflows`, async ({
    page,
  }) => {
    test.slow();
    await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
    await page.setViewportSize({ width, height: 800 });
    const check = async (shown) => {
      await expect(shown).toBeVisible();
      await expectAccessible(page);
      const overflowing = await page.evaluate(() =>
        [...document.querySelectorAll('html, .bp-content, .bp-dialog-body')]
          .filter((each) => each.scrollWidth > each.clientWidth)
          .map((each) => each.className),
      );
      expect(overflowing).toEqual([]);
    };
    const checkDialog = async (shown = dialog(page)) => {
      await check(shown);
      await page.keyboard.press('Escape');
    };
    await openDemo(page, '/Invoice?status.in=draft');
    await page.locator('tbody').getByRole('checkbox').first().check();
    await button(page, 'Filter').click();
    await check(button(page.getByRole('group', { name: 'Filter' }), 'Status'));
    await button(page.getByRole('group', { name: 'Filter' }), 'Status').click();
    await checkDialog();
    await button(page, 'Columns').click();
    await checkDialog();
    await choose(page, 'Actions', 'Void');
    await dialog(page).getByLabel('Reason').fill('Test');
    await button(dialog(page), 'Void').click();
    await checkDialog(dialog(page).getByRole('table'));
    await cells(page, 'invoiceDate').first().press('F2');
    await checkDialog(page.getByRole('group', { name: 'Edit Invoice date' }));
    await page.keyboard.press('Control+k');
    await checkDialog(page.getByRole('option').first());

    await openDemo(page, '/Invoice/420');
    await input(page, 'notes').fill('Checked');
    await save(page);
    await input(page, 'lines.quantity').fill('0');
    await input(page, 'customer').click();
    await checkDialog(page.getByRole('option').first());
    await button(page, 'Cancel').click();
    await choose(page, 'More', 'History');
    await checkDialog(dialog(page).getByRole('table'));
    await button(page, 'Delete').click();
    await checkDialog();

    await openDemo(page, '/Customer/1');
    await button(page, 'Unpaid invoices').click();
    await check(page.getByRole('region', { name: 'Unpaid invoices' }));
    for (const [route, shown] of [
      ['/Album/1', 'Choose an image'],
      ['/Playlist/1', 'Playing time'],
      ['/Track?q=zzz', 'Nothing matches'],
      ['/Track/0', 'There is no'],
    ]) {
      await openDemo(page, route);
      await check(page.getByText(shown));
    }
  });
}

test('create, edit, act and delete by keyboard alone', async ({ page }) => {
  const { keyboard } = page;
  async function tabTo(target) {
    await expect(target).toBeVisible();
    for (
      let step = 0;
      step < 80 && !(await target.evaluate((element) => element === document.activeElement));
      step++
    )
      await keyboard.press('Tab');
    await expect(target).toBeFocused();
  }
  const press = async (target) => {
    await tabTo(target);
    await keyboard.press('Enter');
  };
  await openDemo(page);
  await press(link(page, 'New'));
  await tabTo(input(page, 'name'));
  await keyboard.type('By keys');
  await tabTo(input(page, 'mediaType'));
  await keyboard.type('flac');
  await keyboard.press('Enter');
  await expect(link(page, 'Open FLAC')).toBeVisible();
  await keyboard.press('Control+s');
  await expect(heading(page)).toHaveText('By keys');
  await tabTo(input(page, 'unitPrice'));
  await keyboard.type('2');
  await keyboard.press('Enter');
  await expect(page.getByText('Unsaved changes')).toBeHidden();
  await press(button(page, 'Discount'));
  await press(button(dialog(page), 'Discount'));
  await expect(input(page, 'unitPrice')).toHaveValue('1.80');
  await press(button(page, 'Delete'));
  await press(button(dialog(page), 'Delete'));
  await expect(toast(page, 'Deleted By keys')).toBeVisible();
});
