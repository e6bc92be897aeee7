import { fixturesUrl } from './addresses.ts';
import { expect, expectAccessible, test } from './browsing.ts';

test('every story opens without a console error or an axe finding', async ({ page, request }) => {
  test.slow();
  const errors = [];
  page.on(
    'console',
    (message) => message.type() === 'error' && errors.push(`${page.url()}: ${message.text()}`),
  );
  const { entries } = await (await request.get(`${fixturesUrl}storybook/index.json`)).json();
  expect(Object.keys(entries).length).toBeGreaterThanOrEqual(29);
  await page.goto(`${fixturesUrl}storybook/iframe.html`);
  await page.waitForFunction(() => window.__STORYBOOK_PREVIEW__?.storyStoreValue);
  for (const id of Object.keys(entries)) {
    await test.step(id, async () => {
      // As Storybook's own sidebar does it.
      const shown = await page.evaluate((storyId) => {
        const channel = window.__STORYBOOK_ADDONS_CHANNEL__;
        const rendered = new Promise((resolve) => channel.once('storyRendered', resolve));
        channel.emit('setCurrentStory', { storyId, viewMode: 'story' });
        return rendered;
      }, id);
      expect(shown).toBe(id);
      await expect(page.locator('.beanpath h1')).toBeVisible();
      if (!id.startsWith('admin')) await expect(page.locator('main > pre')).toContainText('export class');
      await expectAccessible(page);
    });
  }
  expect(errors).toEqual([]);
});
