import { Decimal } from 'beanpath/decimal';
import { expect, test } from 'vitest';
import { openDemo } from '../fixtures/open-demo.ts';

const distinct = (texts) => [...new Set(texts)];

test('filters of each type, and a sort on two columns, live in the address', async () => {
  const { screen } = await openDemo();
  const list = await screen.openList('/Track');
  const filters = {
    genre: async (dialog) => dialog.enter({ in: [await dialog.option('in', 'jazz')] }),
    unitPrice: (dialog) => dialog.enter({ gte: new Decimal('1.2') }),
    composer: (dialog) => dialog.pick('empty', 'Empty'),
    name: (dialog) => dialog.enter({ contains: 'THE' }),
  };
  for (const [path, fillIn] of Object.entries(filters)) {
    await list.filter(path);
    const dialog = await screen.parameters();
    await fillIn(dialog);
    await dialog.submit();
  }
  list.sort('unitPrice', 'name');
  expect(screen.location).toBe(
    '/Track?sort=unitPrice,name&genre.in=2&unitPrice.gte=1.2&composer.empty=true&name.contains=THE',
  );

  const reopened = await screen.openList(screen.location);
  expect(await reopened.filterTexts()).toEqual(['Jazz', '≥ $1.20', 'Empty', '“THE”']);
  expect(distinct(await reopened.column('genre'))).toEqual(['Jazz']);
  expect(distinct(await reopened.column('unitPrice'))).toEqual(['$1.29', '$1.99']);
  expect(distinct(await reopened.column('composer'))).toEqual(['']);
  for (const name of await reopened.column('name')) expect(name).toMatch(/the/i);
});

test('parts of an address that make no sense are left out, and said', async () => {
  const { screen } = await openDemo();
  const list = await screen.openList(
    '/Invoice?status.in=draft&invoiceDate.lte=2024-02-30&secret.in=1&status=paid&status.eq=paid&status.not=lost' +
      '&paidOn.empty=maybe&paidOn.during=soon&notes.during=today&customer.phonePassword.contains=a' +
      '&sort=lines,-nothing,id,lines.quantity&utm_source=mail',
  );
  expect(await list.total()).toBe(8);
  expect(list.ignored).toEqual([
    'sort lines',
    'sort nothing',
    'sort lines.quantity',
    'filter invoiceDate.lte=2024-02-30',
    'filter secret.in=1',
    'filter status=paid',
    'filter status.eq=paid',
    'filter status.not=lost',
    'filter paidOn.empty=maybe',
    'filter paidOn.during=soon',
    'filter notes.during=today',
    'filter customer.phonePassword.contains=a',
  ]);
  list.sort('-id');
  expect([list.ignored, screen.location]).toEqual([[], '/Invoice?sort=-id&status.in=draft']);
});

test('a reference column sorts and searches by what it shows, without case and accents', async () => {
  const { screen } = await openDemo();
  const list = await screen.openList('/Invoice?sort=-customer');
  expect((await list.column('customer'))[0]).toContain('Zoë');
  list.search('BJORN');
  expect((await list.column('customer'))[0]).toContain('Björn');
  list.search('.*');
  expect(await list.total()).toBe(0);
});
