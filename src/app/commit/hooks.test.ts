import {
  AfterCommit,
  BeforeDelete,
  BeforeSave,
  CurrentUser,
  Disabled,
  Entity,
  Gui,
  Inject,
  OnCreate,
  Refusal,
  Repositories,
} from 'beanpath';
import { beforeEach, describe, expect, test } from 'vitest';
import { onEachBackend } from '../fixtures/backends.ts';

let heard;
beforeEach(() => {
  heard = [];
});

@Entity()
class Item {
  id?: number;
  name = 'Nail';
  @Disabled() stock = 10;
}

@Entity()
class LogLine {
  text = '';
}

@Entity()
class Sale {
  @Inject(Repositories) private repositories!: Repositories;
  @Inject(CurrentUser) private user!: CurrentUser;
  @Inject(Gui) private gui!: Gui;
  id?: number;
  item?: Item;
  quantity = 1;
  note = '';
  @Disabled() number!: number;
  @Disabled() saves = 0;
  private origin = '';

  get source() {
    return this.origin;
  }

  @OnCreate() private async prepare() {
    heard.push('create');
    this.origin = 'prepared';
    this.note = 'default';
    [this.item] = await this.repositories.for(Item).find();
  }

  @BeforeSave() async book(before?: Sale) {
    const [last] = await this.repositories.for(Sale).find({ sort: '-number', limit: 1 });
    if (!before) this.number = (last?.number ?? 0) + 1;
    this.saves++;
    this.item!.stock -= this.quantity - (before?.quantity ?? 0);
    if (this.item!.stock < 0) throw new Refusal('Out of stock');
    if (this.note === 'greet') this.gui.notify('Hello');
    await this.repositories.for(LogLine).save(Object.assign(new LogLine(), { text: `${this.quantity}` }));
  }

  @BeforeDelete() release() {
    this.item!.stock += this.quantity;
  }

  @AfterCommit() async tell(change: string) {
    heard.push(`${change} of ${await this.repositories.for(Sale).count()}`);
    if (this.note === 'follow up')
      await this.repositories.for(LogLine).save(Object.assign(new LogLine(), { text: 'later' }));
    if (this.note === 'fail') throw new Error('No mail');
  }
}

@Entity()
class Echo {
  other?: Echo;
  count = 0;

  @BeforeSave() echo() {
    if (this.other) this.other.count++;
  }
}

@Entity()
class Meddler {
  @Inject(Repositories) private repositories!: Repositories;
  name = '';

  @OnCreate() async meddle() {
    (await this.repositories.for(Item).get(1))!.stock--;
  }
}

@Entity()
class Counter {
  id = 1;
  last = 0;
}

@Entity()
class Entry {
  amount = 0;
}

@Entity()
class Payment {
  @Inject(Repositories) private repositories!: Repositories;
  amount = 7;
  @Disabled() number?: number;

  @BeforeSave() async count(before?: Payment) {
    if (this.amount < 0) return 'Too little';
    if (before) return undefined;
    const counters = this.repositories.for(Counter);
    const counter = (await counters.get(1)) ?? (await counters.save(new Counter()));
    this.number = ++counter.last;
    await this.book(this.amount);
  }

  @BeforeDelete() private async cancel() {
    await this.book(-this.amount);
  }

  private book(amount: number) {
    return this.repositories.for(Entry).save(Object.assign(new Entry(), { amount }));
  }
}

const domain = {
  entities: [Counter, Entry, Payment, Item, LogLine, Sale, Echo, Meddler],
  seed: () => [new Item()],
};

describe.each(onEachBackend)('hooks %s', (_, open) => {
  async function shop() {
    const opened = await open(domain);
    const stock = async () => (await opened.all(Item))[0].stock;
    async function sell(values) {
      const form = await opened.screen.openNew('Sale');
      form.enter(values);
      await form.save();
      return form;
    }
    return { ...opened, stock, sell };
  }

  test('@OnCreate runs once before the form shows, and the user has the last word', async () => {
    const { screen, all } = await shop();
    const form = await screen.openNew('Sale');
    expect([form.text('note'), form.text('item'), form.text('source')]).toEqual([
      'default',
      'Nail',
      'prepared',
    ]);
    form.enter({ note: 'mine' });
    expect(await form.save()).toBe(true);
    expect(await all(Sale)).toMatchObject([{ note: 'mine', origin: 'prepared', number: 1 }]);
    expect(heard).toEqual(['create', 'insert of 1']);
  });

  test('@OnCreate may not change other records', async () => {
    const { screen, stock } = await shop();
    await expect(screen.openNew('Meddler')).rejects.toThrow('may change only its own record');
    expect(await stock()).toBe(10);
  });

  test('what they touch is committed, and they see the record as it was', async () => {
    const { sell, stock, all, screen } = await shop();
    const form = await sell({ quantity: 3 });
    form.enter({ quantity: 4, note: 'greet' });
    await form.save();
    expect([await stock(), form.text('saves'), form.isDirty]).toEqual([6, '2', false]);
    expect((await all(LogLine)).map(({ text }) => text)).toEqual(['3', '4']);
    expect(screen.toasts).toContain('Hello');
    await Promise.all([form.remove(), screen.answer(true)]);
    expect(await stock()).toBe(10);
    expect(heard).toEqual(['create', 'insert of 1', 'update of 1', 'delete of 0']);
  });

  test('a refusal leaves the store and the draft as they were', async () => {
    const { sell, stock, all } = await shop();
    const form = await sell({ quantity: 11 });
    expect([form.problem, form.text('saves'), form.text('number')]).toEqual(['Out of stock', '0', '']);
    expect([await stock(), await all(LogLine), heard]).toEqual([10, [], ['create']]);
    form.enter({ quantity: 2 });
    await form.save();
    expect([await stock(), (await all(LogLine)).length]).toEqual([8, 1]);
  });

  test('@AfterCommit may save, and its failure takes nothing back', async () => {
    const { sell, all } = await shop();
    expect((await sell({ note: 'fail' })).problem).toBeUndefined();
    await sell({ note: 'follow up' });
    expect((await all(LogLine)).map(({ text }) => text)).toEqual(['1', '1', 'later']);
  });

  test('the rows of an import see the rows before them, and a refused row leaves nothing', async () => {
    const { importRows, all, stock } = await shop();
    const report = await importRows('Sale', [
      { quantity: 4 },
      { quantity: 7 },
      { quantity: 5, note: 'given' },
    ]);
    expect(report.errors).toEqual([{ row: 2, cause: 'Out of stock' }]);
    expect(await all(Sale)).toMatchObject([
      { id: 1, number: 1, note: 'default' },
      { id: 2, number: 2, note: 'given' },
    ]);
    expect([await stock(), (await all(LogLine)).length]).toEqual([1, 2]);
    expect(heard.filter((each) => each !== 'create')).toEqual(['insert of 2', 'insert of 2']);
  });

  test('undo corrects a stock once, renumbers nothing, and keeps the log', async () => {
    const { sell, stock, all, screen } = await shop();
    const form = await sell({ quantity: 3 });
    await sell({});
    form.enter({ quantity: 5 });
    await form.save();
    expect([await screen.undo(), await stock()]).toEqual(['Undone', 6]);
    expect((await all(LogLine)).map(({ text }) => text)).toEqual(['3', '1', '5', '3']);

    const first = await screen.openRecord('Sale', 1);
    await Promise.all([first.remove(), screen.answer(true)]);
    expect([await screen.undo(), await stock()]).toEqual(['Undone', 6]);
    expect((await all(Sale))[0]).toMatchObject({ id: 1, number: 1, quantity: 3 });

    await sell({ quantity: 2 });
    expect([await screen.undo(), await stock(), (await all(Sale)).length]).toEqual(['Undone', 6, 2]);
  });

  test('undo leaves a counter without a gap, and a ledger in balance', async () => {
    const { screen, all } = await shop();
    const pay = async () => (await screen.openNew('Payment')).save();
    const state = async () => [
      (await all(Payment)).map(({ number }) => number),
      (await all(Entry)).map(({ amount }) => amount),
    ];
    await pay();
    const form = await screen.openRecord('Payment', 1);
    await Promise.all([form.remove(), screen.answer(true)]);
    expect([await screen.undo(), await state()]).toEqual(['Undone', [[1], [7]]]);
    await pay();
    expect([await screen.undo(), await state()]).toEqual(['Undone', [[1], [7, 7, -7]]]);
    await pay();
    expect((await state())[0]).toEqual([1, 2]);
  });

  test('a verdict that a hook returns is not ignored', async () => {
    const { screen, all } = await shop();
    const form = await screen.openNew('Payment');
    form.enter({ amount: -1 });
    await form.save();
    expect([form.problem, await all(Payment)]).toEqual([expect.stringContaining('throw new Refusal'), []]);
  });

  test('code outside an action runs them too, and hooks that never settle are stopped', async () => {
    const { app, stock, all } = await shop();
    const item = await app.repository(Item).get(1);
    await app.repository(Sale).save(Object.assign(new Sale(), { item, quantity: 2 }));
    expect([await stock(), heard]).toEqual([8, ['insert of 1']]);

    const other = await app.repository(Echo).save(new Echo());
    const loop = Object.assign(new Echo(), { other });
    await app.repository(Echo).save(loop);
    other.other = loop;
    await expect(app.repository(Echo).save(other)).rejects.toThrow('keep changing records');
    expect((await all(Echo)).map(({ count }) => count)).toEqual([1, 0]);
  });
});
