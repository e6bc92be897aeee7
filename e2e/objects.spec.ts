import { readFile } from 'node:fs/promises';
import { at, button, dialog, expect, input, openCase, pick, shown, test, toast } from './browsing.ts';

const object = (page) => page.evaluate(() => ({ ...fixture.object, tags: [...(fixture.object.tags ?? [])] }));

test.describe('rules', () => {
  test.beforeEach(({ page }) => openCase(page, 'objects', 'rules'));

  test('all follow the typing', async ({ page }) => {
    await input(page, 'mode').pressSequentially('on');
    await expect(at(page, 'secret')).toHaveCount(0);
    await expect(input(page, 'locked')).toHaveCount(0);
    await expect(at(page, 'shout')).toContainText('ON');
    await expect(at(page, 'rows').getByRole('columnheader')).toHaveText(['Right', 'Remove']);
    await expect(page.getByRole('combobox', { name: 'Town' })).toHaveAccessibleDescription('Mode is on');
    await input(page, 'city').click();
    await expect(page.getByRole('option')).toHaveText(['None', 'Oslo']);
    expect((await object(page)).mode).toBe('on');
  });

  test('a reason can be reached by keyboard on a disabled control', async ({ page }) => {
    await input(page, 'mode').fill('on');
    await page.keyboard.press('Tab');
    await expect(page.getByRole('tooltip', { name: 'Locked by mode' })).toBeVisible();
    await page.keyboard.type('x');
    await expect(shown(page, 'locked')).toHaveText('–');
    await page.keyboard.press('Shift+Tab');
    await page.keyboard.press('Shift+Tab');
    await expect(button(page, 'Go')).toBeFocused();
    await expect(button(page, 'Go')).toHaveAccessibleDescription('Not now');
    await page.keyboard.press('Escape');
    await expect(page.getByRole('tooltip')).toHaveCount(0);
  });

  test('a getter that throws marks only its own element', async ({ page }) => {
    await input(page, 'mode').fill('throw');
    await expect(at(page, 'shout')).toContainText('Cannot shout');
    await input(page, 'story').fill('one\ntwo');
    expect((await object(page)).story).toBe('one\ntwo');
  });

  test('lists of scalars are multi-value combo boxes', async ({ page }) => {
    for (const colour of ['Red', 'Blue', 'Green']) await pick(page, input(page, 'colours'), colour);
    await button(page, 'Remove Blue').click();
    await input(page, 'tags').fill('one');
    await page.keyboard.press('Enter');
    await page.keyboard.type('two');
    await page.keyboard.press('Tab');
    expect(await object(page)).toMatchObject({ colours: ['red', 'green'], tags: ['one', 'two'] });
  });

  test.describe(() => {
    test.use({ locale: 'de-DE' });
    test("numbers are typed and shown in the user's locale", async ({ page }) => {
      await expect(input(page, 'price')).toHaveValue('1234,50');
      await input(page, 'price').fill('2.000,25');
      await input(page, 'price').fill('1.5');
      await expect(input(page, 'price')).toHaveAttribute('aria-invalid', 'true');
      expect((await object(page)).price).toBe(2000.25);
    });
  });
});

test.describe('nesting', () => {
  test('an error opens its tab', async ({ page }) => {
    await openCase(page, 'objects', 'nested');
    await expect(input(page, 'pages.home.city')).toHaveValue('Bern');
    await button(page, 'Check').click();
    await expect(input(page, 'pages.work.city')).toBeFocused();
    await page.getByRole('tab', { name: 'Work' }).press('ArrowLeft');
    await expect(page.getByRole('tab', { name: 'Home' })).toHaveAttribute('aria-selected', 'true');
  });

  test('parts are added, opened on demand and removed', async ({ page }) => {
    await openCase(page, 'objects', 'nested');
    await button(page, 'Add Holiday').click();
    await input(page, 'holiday.city').fill('Rome');
    await button(page, 'Add Cat').click();
    await expect(input(page, 'pet.lives')).toHaveValue('9');
    await button(page, 'Open Child').click();
    await expect(input(page, 'tree.child.label')).toHaveValue('inner');
    await button(page, 'Remove Child').click();
    expect(await object(page)).toMatchObject({
      holiday: { city: 'Rome' },
      pet: { lives: 9 },
      tree: { child: undefined },
    });
  });

  test('child tables add, remove, select and run row actions', async ({ page }) => {
    await openCase(page, 'objects', 'nested');
    await page.getByRole('tab', { name: 'Work' }).click();
    await input(page, 'pages.work.city').fill('Oslo');
    const rows = at(page, 'rows');
    for (const name of ['gone', 'fixed', 'free']) {
      await button(rows, 'Add row').click();
      await expect(rows.getByLabel('Name').last()).toBeFocused();
      await page.keyboard.type(name);
      await button(rows, 'Open Address').last().click();
      await dialog(page).getByLabel('City').fill(name);
      await button(dialog(page), 'Close').click();
    }
    await button(rows, 'Remove row 1').click();
    await expect(rows.getByLabel('Size').first()).toHaveRole('status');
    await expect(rows.getByLabel('Size').last()).toBeEnabled();
    await button(rows, 'Double').last().click();
    await expect(rows.getByLabel('Size').last()).toHaveValue('2');
    await button(at(page, 'kept'), 'Remove row 1').click();
    await button(at(page, 'kept'), 'Add row').click();
    await page.getByLabel('Olives').check();
    expect(await object(page)).toMatchObject({
      rows: [
        { name: 'fixed', size: 1 },
        { name: 'free', size: 2, address: { city: 'free' } },
      ],
      kept: [{ name: 'added' }, { name: 'a', gone: true }],
      toppings: [{ name: 'Olives' }],
    });
    await page.getByLabel('Olives').uncheck();
    expect((await object(page)).toppings).toEqual([]);
  });

  test('a long child table draws few rows, and scrolls to an error', async ({ page }) => {
    await openCase(page, 'objects', 'long');
    await button(page, 'Check').click();
    await expect(page.locator('[aria-rowindex="9002"]').getByLabel('Name')).toBeFocused();
    expect(await page.locator('tr').count()).toBeLessThan(100);
  });
});

test.describe('actions', () => {
  test.beforeEach(({ page }) => openCase(page, 'objects', 'actions'));

  test('show an object, a list, a link and a download', async ({ page, context }) => {
    await button(page, 'Object').click();
    await expect(page.getByLabel('City')).toHaveValue('Shown');
    await button(page, 'List').click();
    await expect(page.getByRole('cell')).toHaveText(['Cheese', 'Olives']);
    const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'File').click()]);
    expect([download.suggestedFilename(), await readFile(await download.path(), 'utf8')]).toEqual([
      'report.txt',
      'content',
    ]);
    const [tab] = await Promise.all([context.waitForEvent('page'), button(page, 'Link').click()]);
    await expect(tab).toHaveURL(/\?stores$/);
    await button(page, 'Script').click();
    await expect(page.getByRole('alert')).toContainText('Only http, https and mailto');
  });

  test('stack dialogs, and close the top one', async ({ page }) => {
    await button(page, 'Wizard').click();
    await button(dialog(page), 'Deeper').click();
    await expect(page.locator('dialog')).toHaveCount(2);
    await button(dialog(page), 'Done').click();
    await expect(page.locator('dialog')).toHaveCount(1);
    await page.keyboard.press('Escape');
    await expect(button(page, 'Wizard')).toBeFocused();
  });

  test('show progress at once, and other effects on success', async ({ page }) => {
    await page.evaluate(() => fixture.work.close());
    await button(page, 'Slow').click();
    await expect(page.getByRole('progressbar', { name: 'Half way' })).toBeVisible();
    await expect(toast(page, 'Finished')).toBeHidden();
    await page.evaluate(() => fixture.work.open());
    await expect(toast(page, 'Finished')).toBeVisible();
    await expect(page.getByRole('progressbar')).toBeHidden();
  });

  test('take uploads', async ({ page }) => {
    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button(page, 'Upload').click()]);
    await chooser.setFiles(
      ['a', 'b'].map((name) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(name) })),
    );
    await expect(toast(page, 'a+b')).toBeVisible();
  });
});

test('a keystroke renders only its field and those that depend on it', async ({ page }) => {
  await page.addInitScript(() => {
    window.rendered = new Set();
    const pathOf = (fiber) => fiber && (fiber.memoizedProps?.bean?.path ?? pathOf(fiber.return));
    const visit = (fiber) => {
      const didWork = fiber.flags & 1;
      if (didWork) rendered.add(pathOf(fiber) ?? 'outside any field');
      if (fiber.child !== fiber.alternate?.child)
        for (let child = fiber.child; child; child = child.sibling) visit(child);
    };
    window.__REACT_DEVTOOLS_GLOBAL_HOOK__ = {
      supportsFiber: true,
      inject: () => 1,
      onCommitFiberRoot: (_, root) => visit(root.current),
    };
  });
  await openCase(page, 'objects', 'wide');
  await input(page, 'field7').fill('a');
  await expect(at(page, 'echo')).toContainText('a');
  await page.evaluate(() => rendered.clear());
  await page.keyboard.type('b');
  await expect(at(page, 'echo')).toContainText('ab');
  expect(await page.evaluate(() => [...rendered])).toEqual(['field7', 'echo']);
});
