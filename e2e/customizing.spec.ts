import { at, button, cells, expect, input, link, openCase, openDemo, save, test } from './browsing.ts';

test("the manual's widget, value type, layout and page work, under the rules", async ({ page }) => {
  await openCase(page, 'custom', '/Review?new');
  await expect(at(page, 'complaint')).toBeHidden();
  await page.getByRole('slider', { name: 'Stars' }).fill('2');
  await expect(page.getByRole('heading', { name: '★★', exact: true })).toBeVisible();
  await expect(at(page, 'complaint')).toBeVisible();
  await input(page, 'fee').fill('lots');
  await expect(at(page, 'fee')).toContainText('Enter an amount, such as 12.50');
  await input(page, 'fee').fill('90071992547409.9');
  await save(page);
  await link(page, 'Help').click();
  await expect(page.getByText('Ask at the front desk.')).toBeVisible();
  await link(page, 'Reviews').click();
  await expect(cells(page, 'fee')).toHaveText(['90071992547409.90']);
});

test("the demo's classes take a widget, a layout and a page, over a record of an earlier class", async ({
  page,
}) => {
  await openCase(page, 'changed-demo', '/Track/1');
  await expect(input(page, 'milliseconds')).toHaveValue('0');
  await expect(at(page, 'bytes')).toContainText('The stored value “large” no longer fits');
  await expect(at(page, 'composer')).toHaveCount(0);
  await input(page, 'bytes').fill('5');
  await page.getByRole('slider', { name: 'Unit price' }).fill('0.25');
  await expect(button(page, 'Discount')).toBeDisabled();
  await save(page);
  expect(await page.evaluate(() => fixture.storedRow())).toMatchObject({
    bytes: 5,
    unitPrice: '0.25',
    side: 'B',
  });
  await link(page, 'Help').click();
  await expect(page.getByText('Ask at the counter.')).toBeVisible();
});

test.describe('in German', () => {
  test.use({ locale: 'de-DE' });
  test('built-in texts, messages and titles are translated', async ({ page }) => {
    await openDemo(page, '/Track/1');
    await expect(page.getByLabel('Einzelpreis')).toHaveValue(/^\d,\d9$/);
    await page.getByLabel('Einzelpreis').fill('-1');
    await expect(at(page, 'unitPrice')).toContainText('Muss mindestens 0 sein');
    await expect(button(page, 'Speichern')).toBeVisible();
    await expect(link(page, 'Rechnungen')).toBeVisible();
    await expect(page.locator('.beanpath')).toHaveAttribute('lang', 'de-DE');
  });
});

test('right to left, the layout and the arrow keys are mirrored; variables theme it', async ({ page }) => {
  await openDemo(page);
  await page.evaluate(() => {
    document.dir = 'rtl';
    document.body.style.setProperty('--beanpath-accent', 'rgb(0, 100, 0)');
  });
  await expect(link(page, 'New')).toHaveCSS('background-color', 'rgb(0, 100, 0)');
  expect((await page.getByRole('navigation').boundingBox()).x).toBeGreaterThan(1000);
  await cells(page, 'name').first().press('ArrowLeft');
  await expect(cells(page, 'album').first()).toBeFocused();
});
