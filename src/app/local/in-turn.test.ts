import { expect, test } from 'vitest';
import { range } from '../../server/fixtures/open-shop.ts';
import { Member, Order, Product, Ticket } from '../../server/fixtures/shop.ts';
import { runtimeOf } from '../app.ts';
import { openScreen } from '../fixtures/headless.ts';
import { openTabs } from '../fixtures/open-tabs.ts';
import { Workspace } from '../work/workspace.ts';

test('actions in open forms and in a list each work on what the others have saved', async () => {
  const { app, open, all } = await openTabs();
  const forms = await Promise.all(range(10, 11).map((key) => open('Order', key)));
  const screen = openScreen(app);
  const list = await screen.openList('/Order?sort=id');
  for (const index of [0, 1, 2]) await list.tick(index);
  const bulk = Promise.all([list.actOnSelected('ship'), screen.answer(true), screen.bulkReport()]);
  await Promise.all([bulk, ...forms.map((form) => form.run('ship'))]);
  await Promise.all(forms.map((form) => form.run('issue')));
  expect((await all(Product, 'stock'))[0]).toBe(87);
  expect((await all(Order, 'number')).filter(Boolean)).toEqual(range(10));
});

test('of twins that are saved at once, an async validator lets one pass', async () => {
  const { open, all } = await openTabs();
  const forms = await Promise.all(range(5).map(() => open('Member')));
  for (const form of forms) form.enter({ email: 'a@b.c' });
  expect((await Promise.all(forms.map((form) => form.save()))).filter(Boolean)).toHaveLength(1);
  expect(await all(Member, 'email')).toEqual(['a@b.c']);
});

test('hooks take turns, in forms and in what code saves', async () => {
  const { app, open, all } = await openTabs();
  const forms = await Promise.all(range(5).map(() => open('Ticket')));
  await Promise.all(forms.map((form) => form.save()));
  await Promise.all(range(5).map(() => app.repository(Ticket).save(new Ticket())));
  expect(await all(Ticket, 'number')).toEqual(range(10));
});

test('an import asks its rules again if the records have changed since its preview', async () => {
  const { app, all } = await openTabs({ without: Ticket });
  const plan = (email) =>
    new Workspace(runtimeOf(app)).backend.planImport('Member', [{ number: 2, values: { email } }], {});
  const [first, twin, other] = [await plan('a@b.c'), await plan('a@b.c'), await plan('d@e.f')];
  await first.commit();
  await expect(twin.commit()).rejects.toThrow('row 2 is now refused: Taken');
  await other.commit();
  expect(await all(Member, 'email')).toEqual(['a@b.c', 'd@e.f']);
});
