import {
  at,
  button,
  cells,
  createOrder,
  dialog,
  expect,
  heading,
  input,
  link,
  openCase,
  pick,
  remove,
  save,
  scrollToEnd,
  test,
  toast,
} from './browsing.ts';

const stored = (page, id = 1) => page.evaluate((key) => fixture.stored(key), id);

test('the shop example works in a minified build', async ({ page }) => {
  await openCase(page, 'shop');
  await createOrder(page);
  await page.reload();
  await expect(at(page, 'lines.product')).toContainText('Green tea');
});

test('a static action sits on the list', async ({ page }) => {
  await openCase(page, 'records', '/Sample');
  await button(page, 'Count all').click();
  await expect(toast(page, '2 samples')).toBeVisible();
});

test.describe('the record page', () => {
  test('refuses bad input, keeps it, and focuses the first error', async ({ page }) => {
    await openCase(page, 'records', '/Sample/1');
    await input(page, 'quantity').fill('many');
    await input(page, 'name').fill('x');
    await input(page, 'day').pressSequentially('08');
    await button(page, 'Save').click();
    await expect(input(page, 'name')).toBeFocused();
    await expect(input(page, 'name')).toHaveAccessibleDescription('Enter at least 2 characters');
    await expect(at(page, 'quantity')).toContainText('Enter a number, such as 1234.5');
    await expect(at(page, 'day')).toContainText('Enter a complete date');
    await expect(input(page, 'quantity')).toHaveValue('many');
    expect((await stored(page)).name).toBe('First');

    await button(page, 'Cancel').click();
    await expect(input(page, 'name')).toHaveValue('First');
    await expect(page.getByRole('alert')).toHaveCount(0);
    expect(await input(page, 'day').evaluate((element) => element.validity.badInput)).toBe(false);
  });

  test('warns before edits are lost by a link, by Back and by closing', async ({ page }) => {
    await openCase(page, 'records', '/Sample?q=fir');
    await link(page, 'First').click();
    await input(page, 'name').fill('Edited');
    await link(page, 'Bins').click();
    await button(dialog(page), 'Keep editing').click();
    await page.goBack();
    await button(dialog(page), 'Keep editing').click();
    await expect(page).toHaveURL(/#\/Sample\/1$/);
    await expect(input(page, 'name')).toHaveValue('Edited');

    const asked = page.waitForEvent('dialog');
    await page.close({ runBeforeUnload: true });
    await (await asked).dismiss();
    await page.goBack();
    await button(dialog(page), 'Discard changes').click();
    await expect(page.getByRole('searchbox')).toHaveValue('fir');
  });

  test('has a not-found page', async ({ page }) => {
    for (const route of ['/Sample/99', '/Sample/x', '/Part/%E0', '/Plan/a', '/Nothing']) {
      await openCase(page, 'records', route);
      await expect(heading(page)).toHaveText('Not found');
      await link(page, 'Bins').click();
      await expect(heading(page)).toHaveText('Bins');
    }
  });

  test('creates a record with a composite key, which then cannot change', async ({ page }) => {
    await openCase(page, 'records', '/Plan');
    await expect(page.getByText('No records yet')).toBeVisible();
    await link(page, 'New').click();
    await pick(page, input(page, 'part'), 'img');
    await save(page);
    await page.reload();
    await expect(at(page, 'year').locator('output')).toHaveText('2024');
    await expect(at(page, 'part')).toContainText('<img src=x onerror=alert(1)>');
  });

  test('text left in a combo box picks its one match, or is refused', async ({ page }) => {
    await openCase(page, 'records', '/Sample/1');
    await input(page, 'part').fill('bu');
    await button(page, 'Save').click();
    await expect(at(page, 'part')).toContainText('Pick one of the listed values');
    await input(page, 'part').fill('nut');
    await save(page);
    expect((await stored(page)).part.code).toBe('new');
  });
});

test.describe('known pitfalls', () => {
  test.describe(() => {
    test.use({ timezoneId: 'America/Santiago' });
    test('a day is not off by one', async ({ page }) => {
      await openCase(page, 'records', '/Sample/1');
      await input(page, 'day').fill('2020-08-02');
      await save(page);
      await page.reload();
      await expect(input(page, 'day')).toHaveValue('2020-08-02');
      expect((await stored(page)).day).toBe('2020-08-02');
      await link(page, 'Samples').first().click();
      await expect(cells(page, 'day').first()).toHaveText('Aug 2, 2020');
    });
  });

  test.describe(() => {
    test.use({ timezoneId: 'Australia/Brisbane' });
    test('an instant does not drift', async ({ page }) => {
      await openCase(page, 'records', '/Sample/1');
      await expect(input(page, 'at')).toHaveValue('2024-03-01T13:00');
      await input(page, 'at').fill('2024-03-01T14:00');
      for (const name of ['Once', 'Twice']) {
        await input(page, 'name').fill(name);
        await save(page);
        expect((await stored(page)).at).toEqual(new Date('2024-03-01T04:00Z'));
      }
    });
  });

  test('half-typed and large numbers stay as typed', async ({ page }) => {
    await openCase(page, 'records', '/Sample/1');
    await input(page, 'serial').fill('9007199254740993');
    for (const text of ['0.05', '-3']) {
      await input(page, 'quantity').clear();
      for (const [index, key] of [...text].entries()) {
        await page.keyboard.type(key);
        await expect(input(page, 'quantity')).toHaveValue(text.slice(0, index + 1));
      }
      await save(page);
      expect(await stored(page)).toMatchObject({ quantity: Number(text), serial: 9007199254740993n });
    }
  });

  test('falsy values are values', async ({ page }) => {
    await openCase(page, 'records', '/Sample?new');
    await pick(page, input(page, 'bin'), 'Bin 0');
    await input(page, 'quantity').fill('0');
    await save(page);
    await expect(page).toHaveURL(/#\/Sample\/3$/);
    expect(await stored(page, 3)).toMatchObject({ bin: { id: 0 }, approved: false, quantity: 0 });
  });

  for (const [code, name] of [
    ['part 1/2', 'Bucket'],
    ['50%', 'Bulb'],
    ['new', 'Nut'],
  ]) {
    test(`the key "${code}" can be picked, opened, reloaded and deleted`, async ({ page }) => {
      await openCase(page, 'records', '/Sample/1');
      await pick(page, input(page, 'part'), name);
      await link(page, `Open ${name}`).click();
      await button(dialog(page), 'Discard changes').click();
      await page.reload();
      await expect(at(page, 'code')).toContainText(code);
      await remove(page);
      await expect(page.getByText('3 records', { exact: true })).toBeVisible();
      await expect(link(page, name)).toBeHidden();
    });
  }

  test('absent text stays absent', async ({ page }) => {
    await openCase(page, 'records', '/Sample/1');
    await input(page, 'name').fill('Other');
    await save(page);
    expect((await stored(page)).note).toBeUndefined();
    await input(page, 'note').fill('Text');
    await save(page);
    await input(page, 'note').clear();
    await save(page);
    expect((await stored(page)).note).toBeUndefined();
  });

  test('Enter while composing neither submits nor picks', async ({ page }) => {
    await openCase(page, 'records', '/Sample/1');
    const composingEnter = (box) =>
      box.dispatchEvent('keydown', { key: 'Enter', isComposing: true, bubbles: true, cancelable: true });
    await input(page, 'name').fill('にほん');
    await composingEnter(input(page, 'name'));
    await input(page, 'part').fill('bu');
    await expect(page.getByRole('option', { name: 'Bucket' })).toBeVisible();
    await composingEnter(input(page, 'part'));
    await expect(input(page, 'part')).toHaveValue('bu');
    expect((await stored(page)).name).toBe('First');
    await page.keyboard.press('Enter');
    await expect(input(page, 'part')).toHaveValue('Bucket');
    await page.keyboard.press('Enter');
    await expect(toast(page, 'Saved')).toBeVisible();
  });

  test('fast hands lose no text, and run nothing twice', async ({ page }) => {
    await openCase(page, 'records', '/Sample?new');
    await input(page, 'note').pressSequentially('typed in a hurry');
    for (const name of ['Save', 'Increment']) {
      await page.evaluate(() => fixture.commits.close());
      await button(page, name).dblclick();
      await expect(button(page, name)).toHaveAttribute('aria-busy', 'true');
      await expect(input(page, 'note')).toBeEditable();
      await page.evaluate(() => fixture.commits.open());
      await expect(button(page, name)).toBeEnabled();
    }
    expect(await stored(page, 3)).toMatchObject({ note: 'typed in a hurry', quantity: 2 });
    expect(await stored(page, 4)).toEqual({});
  });

  test('a late answer does not replace a newer one', async ({ page }) => {
    await openCase(page, 'records', '/Sample/1');
    await page.evaluate(() => ((fixture.faults.slowSearch = 'bu'), fixture.searches.close()));
    await input(page, 'part').fill('bu');
    await input(page, 'part').fill('buck');
    const found = page.getByRole('option', { name: /^Bu/ });
    await expect(found).toHaveText(['Bucket']);
    await page.evaluate(() => fixture.searches.open());
    await page.waitForFunction(() => fixture.faults.answered.includes('bu'));
    await page.evaluate(() => fixture.stored());
    await expect(found).toHaveText(['Bucket']);
  });

  test('a list that shrinks at its end shows the rows before', async ({ page }) => {
    await openCase(page, 'records', '/Bin');
    await expect(page.getByText('51 records', { exact: true })).toBeVisible();
    await scrollToEnd(page);
    await expect(cells(page, 'name').last()).toHaveText('Bin 50');
    await page.evaluate(async () => {
      const bins = fixture.app.repository(fixture.Bin);
      for (const bin of await bins.find({ offset: 30 })) await bins.remove(bin);
    });
    await expect(page.getByText('30 records', { exact: true })).toBeVisible();
    await expect(link(page, 'Bin 29')).toBeInViewport();
  });
});
