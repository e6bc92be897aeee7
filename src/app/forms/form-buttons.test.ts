import { Action } from 'beanpath';
import { describe, expect, test } from 'vitest';
import { openObject } from '../fixtures/headless.ts';
import { openSamples } from '../fixtures/open-samples.ts';
import { Bin } from '../fixtures/samples.ts';

describe('Save', () => {
  test('keeps what is typed meanwhile as unsaved', async () => {
    const { screen, commits, faults } = await openSamples();
    const form = await screen.openRecord('Sample', 1);
    form.enter({ name: 'Saved name' });
    commits.close();
    const saving = form.save();
    await expect.poll(() => faults.commitsBegun).toBe(1);
    form.enter({ note: 'Later' });
    commits.open();
    await saving;
    expect(screen.toasts).toEqual(['Saved Saved name']);
    expect(form.isDirty).toBe(true);
    form.cancel();
    expect([form.text('name'), form.text('note')]).toEqual(['Saved name', '']);
  });

  test('is no success where the store refuses', async () => {
    const { screen, faults, stored } = await openSamples();
    const form = await screen.openRecord('Sample', 1);
    form.enter({ name: 'Typed' });
    faults.refusal = 'The disk is on fire';
    await form.save();
    expect(form.problem).toContain('The disk is on fire');
    expect([screen.toasts, form.isDirty]).toEqual([[], true]);

    faults.refusal = undefined;
    await form.save();
    expect([screen.toasts, form.isDirty]).toEqual([['Saved Typed'], false]);
    expect((await stored()).name).toBe('Typed');
  });

  test('refuses a composite key that is taken', async () => {
    const { screen } = await openSamples();
    const forms = [await screen.openNew('Plan'), await screen.openNew('Plan')];
    for (const form of forms) {
      await form.pick('part', 'img');
      await form.save();
    }
    expect(forms.map(({ problem }) => problem)).toEqual([
      undefined,
      expect.stringContaining('exists already'),
    ]);
  });
});

test('of records that refer to each other, neither can be deleted', async () => {
  const { screen } = await openSamples();
  for (const [key, boss] of [
    [1, 'Second'],
    [2, 'First'],
  ]) {
    const form = await screen.openRecord('Sample', key);
    expect(form.text('boss')).toBe(boss);
    await form.remove();
    expect(form.problem).toBe('It cannot be deleted while other records refer to it: 1 Sample.');
  }
});

describe('an action on a record', () => {
  test('commits the draft and all it touched, or nothing', async () => {
    const { app, screen, stored } = await openSamples();
    const bins = () => Promise.all([0, 99].map(async (id) => (await app.repository(Bin).get(id))?.name));
    const form = await screen.openRecord('Sample', 1);
    form.enter({ name: 'Edited' });
    await form.run('spread');
    const dialog = await screen.parameters();
    dialog.enter({ fail: true });
    await dialog.submit();
    expect(dialog.problem).toContain('Out of bins');
    expect([form.field('quantity').value, form.field('name').value]).toEqual([1, 'Edited']);
    expect(screen.toasts).toEqual([]);
    expect(await bins()).toEqual(['Bin 0', undefined]);

    dialog.enter({ fail: false });
    await dialog.submit();
    expect(screen.toasts).toEqual(['Spread']);
    expect(await bins()).toEqual(['Touched', 'Added']);
    expect(await stored()).toMatchObject({ name: 'Edited', quantity: 50 });
  });

  test('waits for a valid form, unless it is forced', async () => {
    const { screen, stored } = await openSamples();
    const form = await screen.openRecord('Sample', 1);
    form.enter({ name: 'x' });
    await form.run('increment');
    expect(form.attention).toBe('name');
    await form.run('help');
    expect(screen.toasts).toEqual(['Helped']);
    expect(form.field('name').value).toBe('x');
    expect(await stored()).toMatchObject({ name: 'First', quantity: 1 });
  });

  test('may work through a dialog', async () => {
    const { screen, stored } = await openSamples();
    await (await screen.openRecord('Sample', 1)).run('transfer');
    const dialog = await screen.objectDialog();
    dialog.enter({ amount: 4 });
    await dialog.run('confirm');
    expect(screen.dialogCount).toBe(0);
    expect((await stored()).quantity).toBe(5);
  });

  test('may go to a record', async () => {
    const { screen } = await openSamples();
    const form = await screen.openRecord('Sample', 1);
    await form.pick('bin', 'Bin 7');
    await form.run('openBin');
    expect(screen.location).toBe('/Bin/7');
  });
});

class Counter {
  count = 0;
  fail() {
    this.count = 99;
    throw new Error('It broke');
  }
  @Action({ confirm: 'Really?' }) reset() {
    this.count = -1;
  }
}

describe('an action on a plain object', () => {
  test('changes nothing when it throws', async () => {
    const { form } = openObject(new Counter());
    await form.run('fail');
    expect(form.problem).toMatch(/^It broke \(error \w+\)$/);
    expect(form.field('count').value).toBe(0);
  });

  test('runs only once it is confirmed', async () => {
    const { screen, form } = openObject(new Counter());
    await Promise.all([form.run('reset'), screen.answer(false)]);
    expect(form.field('count').value).toBe(0);
    await Promise.all([form.run('reset'), screen.answer(true)]);
    expect(form.field('count').value).toBe(-1);
  });
});
