import {
  at,
  button,
  cells,
  dialog,
  expect,
  expectAccessible,
  heading,
  input,
  link,
  openCase,
  pick,
  save,
  test,
  toast,
} from './browsing.ts';

test('a locked record gives its reason once, and offers nothing that would be refused', async ({ page }) => {
  await openCase(page, 'rules', '/Visit/1');
  await expect(page.getByText('A posted visit cannot be changed')).toHaveCount(1);
  await expect(page.locator('.bp-content > :first-child')).toHaveText('A posted visit cannot be changed');
  await expect(button(page, 'Delete')).toBeDisabled();
  await expect(button(page, 'Delete')).toHaveAccessibleDescription('A posted visit is kept for ten years');
  await expect(at(page, 'doses')).toContainText('Ketamine');
  await expect(page.locator('.bp-content').locator('input, button')).toHaveCount(0);
  await expect(button(page, 'Save')).toHaveCount(0);
  await expectAccessible(page);

  await link(page, 'Visits').first().click();
  await cells(page, 'urgent').nth(1).hover();
  await expect(button(page, 'Edit Urgent (F2)')).toBeVisible();
  await cells(page, 'urgent').first().hover();
  await expect(button(page, 'Edit Urgent (F2)')).toHaveCount(0);
});

test('a locked record in a dialog gives its reason, and has no Save', async ({ page }) => {
  await openCase(page, 'rules', '/Pet/1');
  await button(page, 'First visit').click();
  await expect(dialog(page).getByText('A posted visit cannot be changed')).toBeVisible();
  await expect(button(dialog(page), 'Save')).toHaveCount(0);
  await expectAccessible(page);
});

test('New is disabled with its reason, or left out for a reader, in the palette too', async ({ page }) => {
  await openCase(page, 'rules', '/Room');
  await expect(button(page, 'New')).toBeDisabled();
  await expect(button(page, 'New')).toHaveAccessibleDescription('The building is full');
  await expect(page.locator('.bp-notice')).toHaveText('No records yet');
  await expectAccessible(page);

  await link(page, 'Vets').click();
  await page.getByLabel('Select Dr Holt').check();
  await expect(page.getByRole('group', { name: 'Selected records' }).getByRole('button')).toHaveCount(1);
  await expect(page.getByText('New', { exact: true })).toHaveCount(0);
  await button(page, 'File').click();
  await expect(page.getByRole('group', { name: 'File' }).getByRole('button')).toHaveText(['Export', 'Print']);
  await page.keyboard.press('Escape');

  await page.keyboard.press('Control+k');
  await dialog(page).getByRole('combobox').fill('new');
  await expect(page.getByRole('option')).toHaveText([/New Visit/, /New Pet/]);
});

test('a reader picks the record in a combo box', async ({ page }) => {
  await openCase(page, 'rules', '/Visit/2');
  await input(page, 'vet').fill('Dr');
  await expect(page.getByRole('option')).toHaveText([/Dr Holt/]);
  await pick(page, input(page, 'vet'), 'Dr Holt');
  await save(page);
  await link(page, 'Open Dr Holt').click();
  await expect(heading(page)).toHaveText('Dr Holt');
  await expect(page.locator('.bp-save-bar').getByRole('button')).toHaveText(['More']);
  await expectAccessible(page);
});

test('Delete says what goes along or what prevents it, and a cascade is undone as one', async ({ page }) => {
  await openCase(page, 'rules', '/Pet/1');
  await button(page, 'Delete').click();
  await expect(page.getByRole('alert')).toContainText(/Visit Surgery.*kept for ten years/);

  await link(page, 'Pets').first().click();
  await link(page, 'Tom').click();
  await button(page, 'Delete').click();
  await expect(dialog(page)).toContainText('This also deletes 2 Visits.');
  await expectAccessible(page);
  await button(dialog(page), 'Delete').click();
  await expect(heading(page)).toHaveText('Pets');
  await link(page, 'Visits').click();
  await expect(cells(page, 'name')).toHaveText(['Surgery']);
  await button(toast(page, 'Deleted Tom'), 'Undo').click();
  await expect(cells(page, 'pet')).toHaveText(['Rex', 'Tom', 'Tom']);
});

test('a value that another record has is refused at its field', async ({ page }) => {
  await openCase(page, 'rules', '/Pet/2');
  await input(page, 'chip').fill('ab-1');
  await button(page, 'Save').click();
  await expect(at(page, 'chip').getByRole('alert')).toContainText(/already/);
  await expect(input(page, 'chip')).toHaveValue('ab-1');
  await expectAccessible(page);
  await input(page, 'chip').fill('ab-2');
  await save(page);
});
