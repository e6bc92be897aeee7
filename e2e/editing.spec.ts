import {
  at,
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
  pick,
  save,
  test,
  toast,
} from './browsing.ts';

test('related records are listed by page, and "Add" fills in the reference', async ({ page }) => {
  await openDemo(page, '/Genre/1');
  const tracks = page.getByRole('region', { name: 'Tracks' });
  await button(tracks, 'Next').click();
  await expect(tracks).toContainText(/11–20 of \d+/);
  await link(tracks, 'Add').click();
  await expect(input(page, 'genre')).toHaveValue('Rock');
  await expect(page.getByText('Unsaved changes')).toBeHidden();
});

test('a referenced record is created from its combo box, and a record is duplicated', async ({ page }) => {
  await openDemo(page, '/Album/1');
  await pick(page, input(page, 'artist'), 'Fresh Band', 'New Artist…');
  await expect(input(dialog(page), 'name')).toHaveValue('Fresh Band');
  await button(dialog(page), 'Save').click();
  await expect(link(page, 'Open Fresh Band')).toBeVisible();
  await save(page);

  await choose(page, 'More', 'Duplicate');
  await expect(heading(page)).toHaveText('New Album');
});

test('edits of two people merge, and the same field asks', async ({ page, context }) => {
  await openDemo(page, '/Customer/1');
  const other = await context.newPage();
  await openDemo(other, '/Customer/1');
  await input(page, 'postal.city').fill('Mine');
  await input(page, 'company').fill('My company');
  await input(page, 'email').fill('half@');
  await input(other, 'postal.country').fill('Theirland');
  await input(other, 'company').fill('Their company');
  await input(other, 'email').fill('their@example.com');
  await save(other);

  await expect(input(page, 'postal.country')).toHaveValue('Theirland');
  await expect(input(page, 'email')).toHaveValue('half@');
  await input(page, 'email').fill('mine@example.com');
  await button(page, 'Save').click();
  await button(dialog(page), 'Keep editing').click();
  await button(page, 'Save').click();
  const company = dialog(page).getByRole('group', { name: 'Company' });
  await expect(company).toContainText(/Yours.*My company.*Theirs.*Their company/);
  await expectAccessible(page);
  await company.getByText('Theirs').click();
  await button(page, 'Continue').click();
  await expect(input(other, 'postal.city')).toHaveValue('Mine');
  await expect(input(other, 'email')).toHaveValue('mine@example.com');
  await expect(input(page, 'company')).toHaveValue('Their company');
});

test('history tells of changes, and a save is undone', async ({ page }) => {
  await openDemo(page, '/Invoice/420');
  await input(page, 'lines.quantity').fill('9');
  await button(page, 'Issue').click();
  await button(dialog(page), 'Issue').click();
  await expect(toast(page, 'Invoice issued')).toBeVisible();
  await choose(page, 'More', 'History');
  await expect(dialog(page).getByRole('listitem')).toContainText([
    /Issue.*in this browser.*StatusDraftIssued.*Lines.*, 9/s,
  ]);
  await button(page, 'Close').click();

  await input(page, 'notes').fill('Wrong');
  await page.keyboard.press('Control+s');
  await button(toast(page, 'Saved'), 'Undo').click();
  await expect(input(page, 'notes')).toHaveValue('');
});

test('an unsaved draft is offered after a reload, without its password', async ({ page }) => {
  page.on('dialog', (warning) => warning.accept());
  await openDemo(page, '/Customer/2');
  await input(page, 'postal.city').fill('Unsaved');
  await input(page, 'email').fill('half@');
  await input(page, 'phonePassword').fill('hunter2');
  await page.reload();
  expect(await page.evaluate(() => JSON.stringify({ ...localStorage }))).toMatch(/^(?!.*hunter2).*Unsaved/);
  await button(page, 'Restore').click();
  await expect(input(page, 'postal.city')).toHaveValue('Unsaved');
  await expect(input(page, 'email')).toHaveValue('half@');
  await expect(input(page, 'phonePassword')).toHaveValue('');
  await link(page, 'Tracks').click();
  await button(page, 'Discard changes').click();
  await expect.poll(() => page.evaluate(() => localStorage.length)).toBe(0);
});

test('Ctrl+K finds lists, records and actions', async ({ page }) => {
  await openDemo(page);
  for (const [text, title] of [
    ['playl', 'Playlists'],
    ['amara abb', 'Amara Abbott'],
    ['new inv', 'New Invoice'],
  ]) {
    await page.keyboard.press('Control+k');
    await dialog(page).getByRole('combobox').fill(text);
    await page.keyboard.press('Enter');
    await expect(heading(page)).toHaveText(title);
  }
  await expect(input(page, 'customer')).toHaveValue('Amara Abbott');
});

for (const [key, route] of [
  ['k', '/Track'],
  ['p', '/Track'],
  ['s', '/Track/1'],
]) {
  test(`Ctrl+${key.toUpperCase()} is taken from the moment that its page shows`, async ({ page }) => {
    await page.addInitScript((pressed) => {
      window.print = () => {};
      new MutationObserver((_, observer) => {
        if (!document.querySelector('h1')) return;
        observer.disconnect();
        const event = new KeyboardEvent('keydown', {
          key: pressed,
          ctrlKey: true,
          bubbles: true,
          cancelable: true,
        });
        window.wasTaken = !document.body.dispatchEvent(event);
      }).observe(document, { childList: true, subtree: true });
    }, key);
    await openDemo(page, route);
    expect(await page.evaluate(() => window.wasTaken)).toBe(true);
  });
}

test('email, URL, password, radio and image widgets', async ({ page }) => {
  await openDemo(page, '/Customer/1');
  await expect(input(page, 'email')).toHaveAttribute('type', 'email');
  await expect(input(page, 'phonePassword')).toHaveAttribute('type', 'password');
  await page.getByRole('radio', { name: 'Post' }).check();
  await save(page);
  await page.reload();
  await expect(page.getByRole('radio', { name: 'Post' })).toBeChecked();

  await openDemo(page, '/Artist/1');
  await input(page, 'website').fill('javascript:alert(1)');
  await save(page);
  await openDemo(page, '/Artist/2');
  await input(page, 'website').fill('https://example.com/');
  await save(page);
  await openDemo(page, '/Artist');
  await expect(cells(page, 'website').getByRole('link')).toHaveText(['https://example.com/']);

  await openDemo(page, '/Album/1');
  await expect(at(page, 'cover')).toContainText('Up to 1 MB');
  await input(page, 'cover').setInputFiles({
    name: 'big.png',
    mimeType: 'image/png',
    buffer: Buffer.alloc(1_000_001),
  });
  await expect(at(page, 'cover')).toContainText('This file is larger than 1 MB');
  await input(page, 'cover').setInputFiles('docs/order.png');
  await save(page);
  await page.reload();
  await expect
    .poll(() =>
      at(page, 'cover')
        .locator('img')
        .evaluate((image) => image.naturalWidth),
    )
    .toBeGreaterThan(100);
});
