import { at, cells, expect, expectAccessible, link, openCase, test } from './browsing.ts';

test('an async getter shows that it is loading, and then its answer or its failure', async ({ page }) => {
  await openCase(page, 'related', '/Team?sort=-size');
  await expect(cells(page, 'size')).toHaveText(['1', '0']);
  await expect(cells(page, 'rank').getByRole('progressbar')).toHaveCount(2);
  await page.evaluate(() => fixture.answer());
  await expect(cells(page, 'rank')).toHaveText(['3', /Not ranked/]);

  await page.evaluate(() => (location.hash = '/'));
  await page.reload();
  await expect(at(page, 'goals').getByRole('progressbar')).toBeVisible();
  await page.evaluate(() => fixture.answer());
  await expect(page.getByRole('img', { name: 'Chart: Goals' }).locator('title')).toHaveText(['Reds: 4']);
});

test('a related list stands in its place, and follows changes with its rollup and its rule', async ({
  page,
}) => {
  await openCase(page, 'related', '/Team');
  await link(page, 'Reds').click();
  const players = at(page, 'players');
  await expect(link(players, 'Add')).toBeVisible();
  await expect(at(page, 'rank').getByRole('progressbar')).toBeVisible();
  const paths = await page
    .locator('.bp-form [data-path]')
    .evaluateAll((all) => all.map(({ dataset }) => dataset.path));
  expect(paths).toEqual(['name', 'players', 'size', 'rank']);
  await page.evaluate(() => fixture.sign('Bob'));
  await expect(at(page, 'size').locator('output')).toHaveText('2');
  await expect(players.locator('tbody tr')).toHaveCount(2);
  await expect(link(players, 'Add')).toHaveCount(0);
  await expect(players.getByRole('note')).toHaveAccessibleDescription('The team is full');
  await expectAccessible(page);

  await page.evaluate(() => (location.hash = '/Team?new'));
  await expect(players).toContainText('Nothing here yet');
});
