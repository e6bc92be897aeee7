import { defineValueType } from 'beanpath';

export class Money {
  constructor(readonly cents: bigint) {}
}

defineValueType({
  name: 'Money',
  type: Money,
  parse(text) {
    const [, whole, fraction = ''] = /^(\d+)(?:\.(\d\d?))?$/.exec(text.trim()) ?? [];
    if (!whole) throw new Error('Enter an amount, such as 12.50');
    return new Money(BigInt(whole + fraction.padEnd(2, '0')));
  },
  format: ({ cents }) => `${cents / 100n}.${String(cents % 100n).padStart(2, '0')}`,
  storedAs: 'bigint',
  store: (money) => money.cents,
  load: (cents) => new Money(cents),
});
