import { at, button, cells, expect, link, openCase, openDemo, test } from './browsing.ts';
import { command } from './outside.ts';

test("modules group the navigation, with a service's actions; production has no diagnostics", async ({
  page,
}) => {
  await openDemo(page);
  await expect(page.getByRole('navigation').getByRole('heading')).toHaveText(['Catalog', 'Staff', 'Sales']);
  await button(page, 'Overdue invoices').click();
  await expect(cells(page.getByRole('region', { name: 'Overdue invoices' }), 'status').first()).toContainText(
    'Issued',
  );
  await openDemo(page, '/_diagnostics');
  await expect(page.getByText('There is no page')).toBeVisible();
});

test('an error is logged once, with the id that the user sees', async ({ page }) => {
  const logged = [];
  page.on('console', (message) => message.type() === 'error' && logged.push(message.text()));
  await openCase(page, 'records', '/Sample/1');
  await button(page, 'Spread').click();
  await page.getByLabel('Fail').check();
  await button(page.getByRole('dialog'), 'Spread').click();
  const [, id] = /Out of bins \(error (\w+)\)/.exec(await page.getByRole('alert').innerText());
  expect(logged).toEqual([expect.stringContaining(`Error ${id}: Error: Out of bins`)]);
});

test('in dev, a page lists modules, providers and configuration, with secrets masked', async ({
  page,
  folder,
}) => {
  folder.write({
    'domain.ts': `import { defineModule, Value } from 'beanpath';
      import * as z from 'zod';
      class Mailer { @Value('mail.url') url!: string; }
      const text = (value: string) => z.string().default(value);
      export default defineModule({ name: 'mail', providers: [Mailer], config: {
        mail: { password: text('hunter2'), login: text('ann \${mail.password}'), url: text('smtp://ann:hunter2@host'), port: z.int().default(25) },
      } });`,
  });
  await page.goto((await folder.serve([command, 'dev', 'domain.ts', '--port', '0'])).url);
  await link(page, 'Diagnostics').click();
  await expect(at(page, 'configuration.value')).toHaveText([
    '••••••••',
    '••••••••',
    'smtp://ann:••••••••@host',
    '25',
  ]);
  await expect(at(page, 'configuration.layer').first()).toHaveText('the defaults of the module mail');
  await expect(page.getByRole('row').filter({ hasText: 'Mailer' })).toContainText(
    /singleton.*mail.*mail\.url/,
  );
  await expect(at(page, 'modules.name')).toHaveText(['mail']);
});
