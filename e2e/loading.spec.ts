import { readFileSync } from 'node:fs';
import path from 'node:path';
import { at, button, cells, expect, input, save, test } from './browsing.ts';
import { checkout } from './outside.ts';
import { serve } from './serving.ts';

const archive = {
  'domain.ts': readFileSync(path.join(checkout, 'src/server/fixtures/archive.ts'), 'utf8'),
  'host.ts': "export const authenticate = () => ({ id: 'clerk' });",
};

/** Noise is what compresses worst. */
async function noise(page) {
  const url = await page.evaluate(() => {
    const canvas = Object.assign(document.createElement('canvas'), { width: 64, height: 64 });
    const image = new ImageData(64, 64);
    crypto.getRandomValues(image.data);
    canvas.getContext('2d').putImageData(image, 0, 0);
    return canvas.toDataURL();
  });
  return { name: 'noise.png', mimeType: 'image/png', buffer: Buffer.from(url.split(',')[1], 'base64') };
}

test('an image gets its thumbnail at upload, and its bytes leave the server when it is downloaded', async ({
  page,
  folder,
}) => {
  const { url } = await serve(folder.write(archive), 'domain.ts', 'archive.sqlite', '--module', 'host.ts');
  const picture = readFileSync('docs/order.png');
  for (const file of ['docs/order.png', await noise(page)]) {
    await page.goto(`${url}#/Paper?new`);
    await input(page, 'name').fill('Uploaded');
    await input(page, 'scan').setInputFiles(file);
    await save(page);
  }
  const scan = { $file: picture.toString('base64'), name: 'bare.png', type: 'image/png' };
  await page.request.post(`${url}api/records/Paper`, { data: { values: { name: 'Posted', scan } } });

  const fetched = [];
  page.on('request', (request) => request.url().includes('/files/') && fetched.push(request.url()));
  await page.goto(`${url}#/Paper`);
  await page.reload();
  await expect(cells(page, 'scan')).toHaveText(['order.png', 'noise.png', 'bare.png']);
  const widths = () =>
    cells(page, 'scan')
      .locator('img')
      .evaluateAll((images) => images.map((image) => image.naturalWidth > 0));
  await expect.poll(widths).toEqual([true, true]);

  await page.goto(`${url}#/Paper/1`);
  await expect(at(page, 'scan').locator('img')).toHaveAttribute('src', /^data:image\/webp/);
  await input(page, 'name').fill('Renamed');
  await save(page);
  expect(fetched).toEqual([]);
  const download = page.waitForEvent('download');
  await button(page, 'order.png').click();
  expect(readFileSync(await (await download).path()).equals(picture)).toBe(true);

  await page.goto(`${url}#/Paper/3`);
  await expect
    .poll(() =>
      at(page, 'scan')
        .locator('img')
        .evaluate((image) => image.naturalWidth),
    )
    .toBeGreaterThan(100);
  expect(fetched).toHaveLength(2);
});
