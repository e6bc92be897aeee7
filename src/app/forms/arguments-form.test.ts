import { expect, test } from 'vitest';
import { openObject } from '../fixtures/headless.ts';

class Desk {
  book(from: number, to: number, express: boolean, note?: string) {
    return `Booked ${from}-${to} ${express} ${note}`;
  }
  getBookToDefault({ from }: { from?: number }) {
    return from && from + 1;
  }
  hideBookNote({ express }: { express: boolean }) {
    return !express;
  }
  validateBook(from: number, to: number) {
    return from < to || 'From must come first';
  }
}

test('an action asks for its parameters, under their rules', async () => {
  const { screen, form } = openObject(new Desk());
  await form.run('book');
  const dialog = await screen.parameters();
  await dialog.submit();
  expect(dialog.field('from').error).toBe('Required');

  dialog.enter({ from: 4 });
  expect(dialog.field('to').value).toBe(5);
  expect(dialog.field('note').visible).toBe(false);
  dialog.enter({ to: 2, express: true, note: 'now' });
  await dialog.submit();
  expect(dialog.field('').error).toBe('From must come first');

  dialog.enter({ from: 1 });
  await dialog.submit();
  expect(screen.toasts).toEqual(['Booked 1-2 true now']);
});
