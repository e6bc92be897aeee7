import { expect, test } from 'vitest';
import { Invoice } from '../../demo/domain.ts';
import { openDemo } from '../fixtures/open-demo.ts';

test('a ticked record stays the one meant after a sort', async () => {
  const { screen } = await openDemo();
  const list = await screen.openList('/Track');
  await list.tick(2);
  list.sort('name');
  expect((await list.loaded()).rows[2].key).not.toBe(3);
  await list.editSelected('composer');
  const dialog = await screen.parameters();
  dialog.enter({ value: 'Ticked' });
  await dialog.submit();
  expect(await screen.bulkReport()).toMatchObject({ done: 1, refused: [] });
  list.search('Ticked');
  expect(await list.loaded()).toMatchObject({ total: 1, rows: [{ key: 3 }] });
});

test('an action runs on all that match, and those that refuse stay selected', async () => {
  const { app, screen } = await openDemo();
  const list = await screen.openList('/Invoice?id.gte=410&sort=id');
  list.tickAll();
  await Promise.all([list.actOnSelected('issue'), screen.answer(true)]);
  const { done, refused } = await screen.bulkReport();
  expect([done, refused.length, list.selectedCount]).toEqual([8, 3, 3]);
  expect(refused[0]).toMatchObject({
    label: 'Invoice 410',
    reason: expect.stringContaining('This is hidden'),
  });
  const issued = await app.repository(Invoice).find({ filter: { id: { gt: 412 } }, sort: 'number' });
  expect(issued.map(({ number }) => number)).toEqual([413, 414, 415, 416, 417, 418, 419, 420]);
});

test('a record that others refer to is not deleted', async () => {
  const { screen } = await openDemo();
  const list = await screen.openList('/Genre');
  await list.tick(0);
  await Promise.all([list.deleteSelected(), screen.answer(true)]);
  expect(await screen.bulkReport()).toMatchObject({
    done: 0,
    refused: [{ label: 'Rock', reason: expect.stringMatching(/refer to it: \d+ Tracks/) }],
  });
});
