import { symlinkSync } from 'node:fs';
import path from 'node:path';
import { createOrder, expect, test } from './browsing.ts';
import { checkout, example } from './outside.ts';

/** The manual's shop, with all stated that only the plugin could know. */
const spelledOut = example('domain.ts')
  .replace("key: 'code'", "name: 'Product', key: 'code'")
  .replace('@Entity()', "@Entity({ name: 'Order' })")
  .replace("status: 'draft'", "@Property(z.enum(['draft', 'shipped'])) status: 'draft'")
  .replace('product!', '@Property({ type: () => Product }) product!')
  .replace('lines: Line', '@Property({ type: () => [Line] }) lines: Line')
  .replace('z.iso.date()', 'z.iso.date().optional()')
  .replace(
    "order?'",
    "order?', parameters: { carrier: z.enum(['post', 'courier']), note: z.string().optional() }",
  );

const plainJavaScript = `import { Action, decorate, Entity, Gui, Inject, Property } from 'beanpath';
  import * as z from 'zod';
  export class Product { code = ''; name = ''; price = 0; }
  class Line { product; quantity = 1; }
  export class Order {
    gui;
    status = 'draft';
    lines = [];
    get total() { return this.lines.reduce((sum, line) => sum + line.quantity * (line.product?.price ?? 0), 0); }
    disableLines() { return this.status === 'shipped' && 'Already shipped'; }
    ship(carrier) { this.status = 'shipped'; this.gui.notify('Shipped by ' + carrier); }
    hideShip() { return this.status !== 'draft'; }
  }
  decorate(Product, {}, [Entity({ name: 'Product', key: 'code' })]);
  decorate(Line, { product: [Property({ type: () => Product })] });
  decorate(Order, {
    gui: [Inject(Gui)],
    status: [Property(z.enum(['draft', 'shipped']))],
    lines: [Property({ type: () => [Line] })],
    ship: [Action({ parameters: { carrier: z.enum(['post', 'courier']) } })],
  }, [Entity({ name: 'Order' })]);`;

const legacy = { compilerOptions: { experimentalDecorators: true, target: 'es2022', jsx: 'react-jsx' } };
const setups = {
  'experimentalDecorators with the plugin': {
    'domain.ts': example('domain.ts'),
    'vite.config.ts': example('vite.config.ts'),
  },
  'experimentalDecorators with no plugin': { 'domain.ts': spelledOut },
  'decorate() in plain JavaScript': {
    'domain.js': plainJavaScript,
    'main.tsx': example('main.tsx').replace('domain.ts', 'domain.js'),
  },
};

for (const [name, files] of Object.entries(setups)) {
  test(`${name} gives a working admin in a minified build`, async ({ page, folder }) => {
    folder.write({
      'package.json': { type: 'module' },
      'tsconfig.json': legacy,
      'index.html': '<!doctype html><div id="root"></div><script type="module" src="/main.tsx"></script>',
      'main.tsx': example('main.tsx'),
      'node_modules/.keep': '',
      ...files,
    });
    symlinkSync(checkout, path.join(folder.path, 'node_modules/beanpath'));
    for (const used of ['react', 'react-dom', 'zod', 'vite', '@vitejs'])
      symlinkSync(path.join(checkout, 'node_modules', used), path.join(folder.path, 'node_modules', used));
    await folder.run('node', ['node_modules/vite/bin/vite.js', 'build']);
    await page.goto((await folder.serve(['node_modules/vite/bin/vite.js', 'preview', '--port', '0'])).url);
    await createOrder(page);
    await page.reload();
    await expect(page.getByLabel('Product', { exact: true })).toHaveText('Green tea');
  });
}
