import { Forced, Hidden, Property } from 'beanpath';
import { DisabledError, HiddenError, InvalidError, wrap } from 'beanpath/testing';
import { expect, test } from 'vitest';
import * as z from 'zod';

class Line {
  @Property(z.int().min(1)) quantity = 1;
}

class Order {
  #note = '';
  private cost = 3;
  @Hidden() margin = 1;
  shipped = false;
  code = 'a';
  address = { city: '' };
  lines: Line[] = [];
  tags = new Set<'red' | 'blue'>();
  getNote() {
    return this.#note;
  }
  setNote(note: string) {
    this.#note = note;
  }
  validateNote(note: string) {
    return note.length < 5 || 'Too long';
  }
  async validateCode(code: string) {
    return code !== 'taken' || 'Taken';
  }
  disableLines() {
    return this.shipped && 'Already shipped';
  }
  disableAddress() {
    return this.shipped;
  }
  @Forced() ship(carrier: 'post' | 'courier', parcels: number) {
    this.shipped = true;
    return `${carrier} ${parcels}`;
  }
  getShipParcelsDefault() {
    return this.lines.length;
  }
  hideShip() {
    return this.shipped && 'Gone';
  }
  print() {
    return this.code;
  }
}

function refusal(attempt) {
  try {
    attempt();
  } catch (error) {
    return [error.constructor, error.path, error.reason];
  }
  return 'allowed';
}

test('writes pass the rules, in parts, rows and lists too', () => {
  const order = new Order();
  const user = wrap(order);
  user.lines.push(new Line());
  user.lines[0].quantity = 2;
  user.setNote('ok');
  user.tags.add('red');
  expect(refusal(() => (user.lines[0].quantity = 0))).toEqual([
    InvalidError,
    'lines.quantity',
    'Must be 1 or more',
  ]);
  expect(refusal(() => user.setNote('too long'))).toEqual([InvalidError, 'note', 'Too long']);
  expect(refusal(() => user.tags.add('green'))).toEqual([
    InvalidError,
    'tags',
    'Pick one of the listed values',
  ]);
  order.shipped = true;
  expect(refusal(() => user.lines.pop())).toEqual([DisabledError, 'lines', 'Already shipped']);
  expect(refusal(() => (user.lines[0].quantity = 5))).toEqual([
    DisabledError,
    'lines.quantity',
    'Already shipped',
  ]);
  expect(refusal(() => (user.address.city = 'Oslo'))).toEqual([
    DisabledError,
    'address.city',
    'This cannot be changed',
  ]);
  expect([order.lines, user.getNote(), [...order.tags], order.address.city]).toEqual([
    [{ quantity: 2 }],
    'ok',
    ['red'],
    '',
  ]);
  expect(user).toBeInstanceOf(Order);
});

test('hidden, private and utility members cannot be reached', () => {
  const user = wrap(new Order());
  for (const attempt of [() => user.margin, () => (user.margin = 2), () => user.cost, () => user.hideShip()])
    expect(attempt).toThrow(HiddenError);
  expect(Object.keys(user)).toEqual(['shipped', 'code', 'address', 'lines', 'tags']);
});

test('a call checks the action and its arguments, and fills in defaults', () => {
  const user = wrap(new Order());
  expect(refusal(() => user.ship('pigeon', 1))).toEqual([
    InvalidError,
    'ship.carrier',
    'Pick one of the listed values',
  ]);
  expect(user.ship('post')).toBe('post 0');
  expect(refusal(() => user.ship('post', 1))).toEqual([HiddenError, 'ship', 'Gone']);
});

test('async rules are awaited, and an invalid object blocks its actions', async () => {
  const order = new Order();
  const user = wrap(order);
  user.code = 'taken';
  await expect(wrap.settled(user)).rejects.toThrow(InvalidError);
  user.code = 'free';
  expect(await user.print()).toBe('free');
  order.code = 'taken';
  await expect(user.print()).rejects.toThrow('code: Taken');
});
