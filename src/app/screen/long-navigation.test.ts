import { expect, test } from 'vitest';
import { findEntries } from './long-navigation.ts';

const entries = [
  { name: 'SalesOrderLine', title: 'Sales Order Lines', group: 'Sales' },
  { name: 'OrderNote', title: 'Order Notes', group: 'Sales' },
  { name: 'Order', title: 'Orders', group: 'Purchasing' },
  { name: 'Cafe', title: 'Cafés', group: 'Straße' },
];

test.each([
  ['order', ['Order', 'OrderNote', 'SalesOrderLine']],
  ['lines ORDER', ['SalesOrderLine']],
  ['sales_order_line', ['SalesOrderLine']],
  ['purchasing.order', ['Order']],
  ['CAFES', ['Cafe']],
  ['strasse', ['Cafe']],
  ['order (', []],
])('%s finds %j', (text, names) => {
  expect(findEntries(entries, text).map(({ name }) => name)).toEqual(names);
});
