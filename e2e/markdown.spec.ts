import { at, button, expect, input, openCase, test } from './browsing.ts';

const text = (origin) => `**Bold** &amp; &lt;plain&gt; \`&amp;\`

<script>window.hasRun = true</script>

<img src="${origin}/probe/raw" onerror="window.hasRun = true">

<style>@import "${origin}/probe/style";</style>

Inline <iframe src="${origin}/probe/frame"></iframe> <svg onload="window.hasRun = true"></svg>

![Picture](${origin}/probe/image) [![Inner](${origin}/probe/inner)](${origin}/probe/outer)
[a](javascript:window.hasRun=true) [b](JaVa&#83;cript:window.hasRun=true) [c](data:text/html,x)
[d][far] [e](/probe/relative) <vbscript:x> [Mail](mailto:a@example.com)

[far]: javascript&colon;window.hasRun=true
`;

test('Markdown runs no script and loads nothing, in the preview and as text', async ({ page }) => {
  const requests = [];
  page.on('request', (request) => requests.push(request.url()));
  await openCase(page, 'reading', '/Job/1');
  const { origin } = new URL(page.url());
  const output = at(page, 'brief').locator('.bp-markdown');
  async function expectHarmless() {
    await expect(output.locator('p').first()).toHaveText('Bold & <plain> &amp;');
    await expect(output).toContainText('<script>window.hasRun = true</script>');
    const tags = await output.locator('*').evaluateAll((all) => all.map((each) => each.localName));
    expect([...new Set(tags)].toSorted()).toEqual(['a', 'code', 'p', 'pre', 'strong']);
    expect(await output.locator('a').evaluateAll((all) => all.map((each) => each.href))).toEqual([
      `${origin}/probe/image`,
      `${origin}/probe/outer`,
      'mailto:a@example.com',
    ]);
  }
  await input(page, 'brief').fill(text(origin));
  await button(page, 'Preview').click();
  await expectHarmless();
  await input(page, 'closed').check();
  await button(page, 'Save').click();
  await expect(input(page, 'brief')).toHaveCount(0);
  await expectHarmless();
  expect(await page.evaluate(() => window.hasRun)).toBeUndefined();
  expect(requests.filter((url) => url.includes('/probe/') || !url.startsWith(origin))).toEqual([]);
});
