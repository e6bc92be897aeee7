import { expect, test } from 'vitest';
import { openScreen } from '../fixtures/headless.ts';
import { openDemo } from '../fixtures/open-demo.ts';

async function saveNotes(screen, notes) {
  const form = await screen.openRecord('Invoice', 420);
  form.enter({ notes });
  expect(await form.save()).toBe(true);
  return form;
}

test('a delete is undone', async () => {
  const { screen } = await openDemo();
  const form = await saveNotes(screen, 'Wrong');
  await Promise.all([form.remove(), screen.answer(true)]);
  const list = await screen.openList('/Invoice');
  expect(await list.total()).toBe(419);
  expect(screen.undoable).toBe('Deleted Draft 420');
  expect(await screen.undo()).toBe('Undone');
  await expect.poll(() => list.total()).toBe(420);
});

test('a save is not undone once the record has moved on', async () => {
  const { app, screen } = await openDemo();
  const other = await openScreen(app).openRecord('Invoice', 420);
  await saveNotes(screen, 'First');
  await expect.poll(() => other.field('notes').value).toBe('First');
  other.enter({ notes: 'Second' });
  await other.save();
  expect(await screen.undo()).toContain('cannot be undone: Invoice 420 was changed elsewhere');
});

test('Undo names its record, and goes once an action has changed something', async () => {
  const { screen } = await openDemo();
  const form = await saveNotes(screen, 'Urgent');
  expect(screen.undoable).toBe('Saved Draft 420');
  await Promise.all([form.run('issue'), screen.answer(true)]);
  expect([screen.toasts, screen.undoable]).toEqual([['Invoice issued'], undefined]);
});
