import { expect, test } from 'vitest';
import { openObject } from '../fixtures/headless.ts';

class Range {
  low = 1;
  high = 5;
  slow = '';

  validateHigh(high: number) {
    return high > this.low || 'Must be above low';
  }
  async validateSlow(text: string) {
    await Promise.resolve();
    return text !== 'taken' || 'Taken';
  }
}

test('invalid input waits in its box until it is valid', async () => {
  const range = new Range();
  const { form } = openObject(range);
  const errors = () => ['low', 'high', 'slow'].flatMap((path) => form.field(path).error ?? []);
  form.enter({ high: 0, slow: 'taken' });
  await expect.poll(errors).toEqual(['Must be above low', 'Taken']);
  expect(form.field('high').value).toBe(0);
  expect(range).toMatchObject({ high: 5, slow: '' });

  form.enter({ low: -1, slow: 'free' });
  await expect.poll(() => range).toMatchObject({ high: 0, slow: 'free' });
  expect(errors()).toEqual([]);
});

class Follower {
  copy = '';
  part = { note: '' };
  #source = '';

  get source() {
    return this.#source;
  }
  set source(text: string) {
    this.#source = this.copy = text;
  }
  disablePart() {
    return this.copy === 'lock';
  }
}

test('a field without rules follows its value and its parent', () => {
  const { form } = openObject(new Follower());
  const shown = () => [form.field('copy').value, form.field('part.note').enabled];
  expect(shown()).toEqual(['', true]);
  form.enter({ source: 'lock' });
  expect(shown()).toEqual(['lock', false]);
  form.enter({ source: 'open' });
  expect(shown()).toEqual(['open', true]);
});
