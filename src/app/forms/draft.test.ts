import { Entity, memoryStore } from 'beanpath';
import { expect, test } from 'vitest';
import { openScreen, startApp } from '../fixtures/headless.ts';
import { openSamples } from '../fixtures/open-samples.ts';

test('a change by someone else leaves the typed value alone', async () => {
  const { app, screen, stored } = await openSamples();
  const form = await screen.openRecord('Sample', 1);
  form.enter({ name: 'Mine' });
  const other = await openScreen(app).openRecord('Sample', 1);
  other.enter({ name: 'Theirs' });
  await other.save();

  const saving = form.save();
  const { conflicts, answer } = await screen.conflicts();
  expect(conflicts).toEqual([{ path: 'name', title: 'Name', mine: 'Mine', theirs: 'Theirs' }]);
  answer();
  expect(await saving).toBe(false);
  expect(form.field('name').value).toBe('Mine');
  expect((await stored()).name).toBe('Theirs');
});

@Entity({ name: 'Member' })
class EarlierMember {
  fullName = 'Ann';
  tags = 'red,blue';
  age = 'about 30';
  plan = 'gold';
  fax = '123';
}

@Entity({
  migrations: [{ rename: { fullName: 'name' } }, (stored) => ({ ...stored, tags: stored.tags.split(',') })],
})
class Member {
  name = '';
  tags: string[] = [];
  age = 0;
  plan: 'basic' | 'plus' = 'basic';
  level = 3;
}

test('a class that has changed under its records loses none of their values', async () => {
  const store = memoryStore();
  const earlier = await startApp({ entities: [EarlierMember], store, seed: () => [new EarlierMember()] });
  await earlier.stop();
  const screen = openScreen(await startApp({ entities: [Member], store }));
  const form = await screen.openRecord('Member', 1);
  expect([form.field('name').value, form.field('level').value]).toEqual(['Ann', 3]);
  expect(form.field('tags')).toMatchObject({ visible: true, items: ['red', 'blue'] });
  expect(form.field('age').error).toBe('The stored value “about 30” no longer fits');
  expect(form.field('plan').error).toBe('The stored value “gold” no longer fits');

  form.enter({ age: 30 });
  await form.pick('plan', 'Basic');
  expect(await form.save()).toBe(true);
  const [{ data }] = await store.get('Member', [1]);
  expect(data).toEqual({
    id: 1,
    name: 'Ann',
    level: 3,
    tags: ['red', 'blue'],
    age: 30,
    plan: 'basic',
    fax: '123',
  });
});
