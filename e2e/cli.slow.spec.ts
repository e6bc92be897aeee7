import { existsSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { createOrder, expect, test } from './browsing.ts';
import { checkout, command, example } from './outside.ts';

test('dev serves an admin from a folder with one file, and shows findings in the overlay', async ({
  page,
  folder,
}) => {
  folder.write({ 'domain.ts': example('domain.ts') });
  await page.goto((await folder.serve([command, 'dev', 'domain.ts', '--port', '0'])).url);
  await createOrder(page);
  expect(readdirSync(folder.path)).toEqual(['domain.ts']);
  folder.write({ 'domain.ts': example('domain.ts').replace('hideShip', 'hideShp') });
  await expect(page.locator('vite-error-overlay')).toContainText(
    /domain\.ts:33: error utility-without-member.*hideShip/,
  );
});

test('print shows the tree, and check exits 1 on errors', async ({ folder }) => {
  folder.write({
    'domain.ts': example('domain.ts'),
    'wrong.ts': example('domain.ts').replace('disableLines', 'disableLine'),
  });
  expect((await folder.beanpath('print domain.ts Order')).stdout).toContain(
    '  lines: table "Lines"\n    lines.product: combobox',
  );
  expect(JSON.parse((await folder.beanpath('print domain.ts Order --json')).stdout)[1]).toEqual({
    path: 'due',
    kind: 'date',
    title: 'Due',
  });
  expect(await folder.beanpath('check domain.ts')).toEqual({
    code: 0,
    stdout: '0 errors, 0 warnings\n',
    stderr: '',
  });
  expect(await folder.beanpath('check wrong.ts')).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/^wrong.ts:26: error .*`disableLines`/),
  });
  expect(await folder.beanpath('print --help')).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('--json'),
  });
});

test('check runs a class with its services, as the start does, and names what it lacks', async ({
  folder,
}) => {
  folder.write({
    'domain.ts': `import { CurrentUser, Entity, Inject } from 'beanpath';
export abstract class Mailer {}
export const pages = {};
@Entity() export class Note {
  @Inject(CurrentUser) private user!: CurrentUser;
  author = this.user.name;
  @Inject(Mailer) mailer!: Mailer;
}`,
    'server.ts': `import { defineModule } from 'beanpath';
import { Mailer } from './domain.ts';
export default defineModule({ name: 'server', providers: [{ provide: Mailer, useValue: {} }] });`,
  });
  expect(await folder.beanpath('check domain.ts')).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(
      /^warning ignored-export: export pages.*\nwarning unmet-need: .*Mailer.*\n0 errors, 2 warnings/s,
    ),
  });
  expect((await folder.beanpath('check domain.ts --module server.ts')).stdout).toContain(
    '0 errors, 1 warning\n',
  );
});

test('bad input gets one line with its place', async ({ folder }) => {
  folder.write({
    'ok.ts': 'export class Order {\n  pair: [number, Date] = [1, new Date()];\n}',
    'broken.ts': 'export class A {\n  x = ;\n}',
    'user.ts': "export * from './broken.ts';",
    'throws.ts': "export class A {}\nthrow new Error('No licence');",
    'lost.ts': "import './nowhere.ts';",
  });
  const cases = [
    ['print gone.ts A', 1, /^gone.ts: No such file/],
    ['print ok.ts Ordr', 1, /^ok.ts: There is no class Ordr. Did you mean `Order`/],
    ['print ok.ts Order', 0, /^ok.ts:2: warning no-widget: Order.pair: The type \[number, Date\]/],
    ['print user.ts A', 1, /^broken.ts:2:7: Expression expected/],
    ['check user.ts', 1, /^broken.ts:2:7: Expression expected/],
    ['dev broken.ts', 1, /^broken.ts:2:7/],
    ['check throws.ts', 1, /^throws.ts:2: No licence/],
    ['check lost.ts', 1, /^lost.ts.*nowhere.ts/],
    ['prnt', 2, /Did you mean `print`/],
    ['print ok.ts', 2, /^<class> is missing/],
    ['print ok.ts Order --jsn', 2, /Did you mean `--json`/],
    ['dev ok.ts --port x', 2, /^--port must be a number/],
  ];
  for (const [args, code, message] of cases) {
    const result = await folder.beanpath(args);
    expect(result, args).toMatchObject({ code, stderr: expect.stringMatching(message) });
    expect(result.stderr.trim().split('\n'), args).toHaveLength(1);
  }
});

test('generate writes modules that type-check and run, the same each time', async ({ folder }) => {
  const domain = `import { BeanPathRoot, BuildVersionDefinition, NoBeanPathRoot, StaticFacadeDefinition } from 'beanpath';
    import { Lists, Texts } from './statics.js';
    @BeanPathRoot() export class Paper { address = { city: '' }; }
    export class Order extends Paper { ship(note: string) {} }
    @NoBeanPathRoot() export class Memo extends Paper {}
    @StaticFacadeDefinition({ name: 'All', targets: [Texts, Lists] })
    @BuildVersionDefinition({ name: 'Build' })
    export class Definitions {}`;
  folder.write({
    'package.json': { type: 'module' },
    'domain.ts': domain,
    'statics.ts': `export class Texts {
      private static times = 2;
      /** Doubles a value. */
      static twice(value: string): string;
      static twice(value: number): number;
      static twice(value: string | number) { return typeof value === 'string' ? value.repeat(this.times) : value * 2; }
      private static inner() {}
    }
    export class Lists {
      static twice() { return 'lost'; }
      static first<T>(items: T[]): T { return items[0]; }
    }`,
    'use.ts': `import { All } from './generated/All.js';
      import { Build } from './generated/Build.js';
      import { OrderPaths } from './generated/OrderPaths.js';
      const values: [string, number, boolean, 'address.city'] = [All.twice('a'), All.twice(2), All.first([true]), OrderPaths.address_city];
      console.log(...values, OrderPaths.ship_note, 'inner' in All, Build.builtAt);`,
  });
  expect((await folder.beanpath('generate domain.ts --check')).code).toBe(1);
  expect(await folder.beanpath('generate domain.ts', { env: { SOURCE_DATE_EPOCH: '86400' } })).toMatchObject({
    code: 0,
    stderr: '',
  });
  expect(readdirSync(path.join(folder.path, 'generated'))).toEqual([
    'All.ts',
    'Build.ts',
    'OrderPaths.ts',
    'PaperPaths.ts',
  ]);
  expect(folder.read('generated/All.ts')).toContain('  /** Doubles a value. */\n  static readonly twice');
  await folder.run('node', [
    path.join(checkout, 'node_modules/typescript/bin/tsc'),
    '--strict',
    '--module',
    'nodenext',
    '--outDir',
    'out',
    'use.ts',
  ]);
  expect(await folder.run('node', ['out/use.js'])).toBe(
    'aa 4 true address.city ship.note false 1970-01-02T00:00:00.000Z\n',
  );
  expect((await folder.beanpath('generate domain.ts --check')).code).toBe(0);

  folder.write({ 'domain.ts': domain.replace('export class Order', '@NoBeanPathRoot() export class Order') });
  expect(await folder.beanpath('generate domain.ts --check')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('OrderPaths.ts is out of date'),
  });
  await folder.beanpath('generate constants domain.ts');
  expect(existsSync(path.join(folder.path, 'generated/OrderPaths.ts'))).toBe(false);
});
