import { Entity, Format, reflectClass } from 'beanpath';
import { Decimal } from 'beanpath/decimal';
import { expect, test } from 'vitest';
import { startApp } from '../../app/fixtures/headless.ts';
import { reflectSource } from '../../compiler/source/reflect-source.ts';

@Entity()
export class Price {
  @Format({ style: 'currency', currency: 'EUR' }) amount = new Decimal(0);
}

test('is a number, also to reflectSource', () => {
  for (const model of [reflectClass(Price), reflectSource(import.meta.filename, 'Price')])
    expect(model.element('amount')).toMatchObject({
      kind: 'number',
      type: { kind: 'custom', name: 'Decimal' },
    });
});

test('keeps all its digits in a store, which takes no NaN', async () => {
  const prices = (await startApp({ entities: [Price] })).repository(Price);
  await prices.save(Object.assign(new Price(), { amount: new Decimal('12345678901234567890.000000001') }));
  expect((await prices.find())[0].amount.toFixed()).toBe('12345678901234567890.000000001');
  await expect(prices.save(Object.assign(new Price(), { amount: new Decimal(0).div(0) }))).rejects.toThrow(
    'Price.amount cannot be stored: NaN is no number of at most 100 digits.',
  );
});
