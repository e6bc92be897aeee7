import { Entity } from 'beanpath';
import { expect, test } from 'vitest';
import { openScreen, startApp } from '../fixtures/headless.ts';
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

test('a duplicate has all of free JSON and of a plain part, and shares none of it', async () => {
  @Entity()
  class Sample {
    settings: unknown = {};
    sizes = new Map<string, number[]>();
    place: { city: string } = { city: '' };
  }
  const values = {
    settings: { a: [{ n: 1 }], b: { c: 'x' } },
    sizes: new Map([['s', [1]]]),
    place: { city: 'Oslo' },
  };
  const app = await startApp({ entities: [Sample], seed: () => [Object.assign(new Sample(), values)] });
  const screen = openScreen(app);
  await (await screen.openRecord('Sample', 1)).duplicate();
  await screen.openPrepared().save();
  expect({ ...(await app.repository(Sample).get(2)) }).toEqual(values);
});
