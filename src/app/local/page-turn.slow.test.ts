import { expect, test } from 'vitest';
import { hang } from '../../server/fixtures/open-shop.ts';
import { Note, outside, Product } from '../../server/fixtures/shop.ts';
import { openTabs } from '../fixtures/open-tabs.ts';

test.each([
  ['another stock', 51, undefined, [99, 99], 1],
  ['its own stock', 2, expect.stringMatching(/^Someone else changed/), [99, 100], 0],
])('while an action hangs, another lowers %s', async (_, key, problem, stocks, notes) => {
  const { app, open, all } = await openTabs();
  const [slow, quick] = [await open('Order', 1), await open('Order', key)];
  const { letGo, reached } = hang('book');
  const running = slow.run('book');
  await reached();
  await quick.run('ship');
  letGo();
  await running;
  expect([slow.problem, quick.problem, outside.calls]).toEqual([problem, undefined, ['book']]);
  expect([(await all(Product, 'stock')).slice(0, 2), await app.repository(Note).count()]).toEqual([
    stocks,
    notes,
  ]);
});

test('work on the same record waits for an action that hangs', async () => {
  const { open, all } = await openTabs();
  const [slow, same, other] = [await open('Order', 1), await open('Order', 1), await open('Order', 51)];
  const { letGo, reached } = hang('book');
  const running = slow.run('book');
  await reached();
  const waiting = same.run('ship');
  await other.run('ship');
  letGo();
  await Promise.all([running, waiting]);
  expect([slow.problem, same.problem, (await all(Product, 'stock'))[0]]).toEqual([undefined, undefined, 98]);
});
