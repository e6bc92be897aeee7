import { expect, test } from 'vitest';
import { openDemo } from '../fixtures/open-demo.ts';

test('a duplicate has what a user could have entered, and a key of its own', async () => {
  const { screen } = await openDemo();
  const original = await screen.openRecord('Invoice', 1);
  expect(original.text('status')).not.toBe('Draft');
  await original.duplicate();
  expect(screen.location).toBe('/Invoice?new');
  const copy = screen.openPrepared();
  expect([copy.isNew, copy.text('status')]).toEqual([true, 'Draft']);
  await copy.save();
  expect(screen.toasts).toEqual(['Saved Draft 421']);
  expect(copy.text('total')).toBe(original.text('total'));
});
