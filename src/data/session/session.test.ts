import { ConflictError, createApp, Entity, Hidden, memoryStore, Transient } from 'beanpath';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';

@Entity({ key: 'code' })
class Maker {
  code = '';
  name = '';
  parent?: Maker;
}

abstract class Payment {
  amount = 0;
}
class Card extends Payment {
  lastDigits = '';
}
class Cash extends Payment {}

class Money {
  constructor(
    public cents: number,
    public currency: string,
  ) {}
}

@Entity()
class Item {
  id?: number;
  name = '';
  note?: string = 'initial';
  memo: string | null = null;
  serial = 0n;
  made?: Date;
  tags = new Set<string>();
  maker?: Maker;
  others: Maker[] = [];
  size: { width: number; height?: number } = { width: 0 };
  payments: Payment[] = [];
  price?: Money;
  @Hidden() loose: unknown;
  private secret = '';
  @Transient() scratch = '';

  hush(text: string) {
    this.secret = text;
  }
  get whisper() {
    return this.secret;
  }
}

class GiftItem extends Item {
  wrapping = 'paper';
}

@Entity({ key: ['maker', 'year'] })
class Report {
  maker!: Maker;
  year = 0;
  text = '';
}

@Entity()
class Keyless {
  text = '';
}

@Entity()
class Ticket {
  id = '';
}

@Entity()
class Byline {
  id?: number;
  maker!: Maker;
  title() {
    return `By ${this.maker.name}`;
  }
}

const make = (type, values = {}) => Object.assign(new type(), values);
const entities = [Maker, Item, Report, Keyless, Ticket, Byline];
const newApp = (options = {}) => createApp({ entities, ...options });

describe('saving and loading', () => {
  test('gives back what was saved', async () => {
    const items = newApp().repository(Item);
    const values = fc.record({
      name: fc.string({ unit: 'binary' }),
      note: fc.option(fc.string(), { nil: undefined }),
      memo: fc.option(fc.string()),
      serial: fc.bigInt(),
      made: fc.option(fc.date({ noInvalidDate: true }), { nil: undefined }),
      tags: fc.array(fc.string()).map((tags) => new Set(tags)),
      size: fc.record(
        { width: fc.double(), height: fc.nat() },
        { requiredKeys: ['width'], noNullPrototype: true },
      ),
      loose: fc.oneof(
        fc.jsonValue().filter((value) => value !== null),
        fc.constantFrom({ $entity: 'x' }, new Map([[1, new Set([2n])]])),
      ),
    });
    await fc.assert(
      fc.asyncProperty(values, async (given) => {
        const saved = await items.save(make(Item, given));
        expect(await items.get(saved.id)).toEqual(saved);
      }),
      { seed: 2 },
    );
  });

  test('stores private fields, but no transient ones', async () => {
    const items = newApp().repository(Item);
    const item = make(Item, { scratch: 'gone' });
    item.hush('kept');
    expect(await items.get((await items.save(item)).id)).toMatchObject({ whisper: 'kept', scratch: '' });
  });

  test('loads entities and parts as the subclass that was saved', async () => {
    const items = newApp().repository(Item);
    const payments = [make(Card, { lastDigits: '4242' }), new Cash()];
    await items.save(make(GiftItem, { wrapping: 'cloth', payments, price: new Money(5, 'EUR') }));
    expect(await items.get(1)).toStrictEqual(
      make(GiftItem, { id: 1, wrapping: 'cloth', payments, price: new Money(5, 'EUR') }),
    );
  });

  test('loads references in batches, one instance per key, also in a cycle', async () => {
    const store = memoryStore();
    const requests = [];
    const makers = Array.from({ length: 30 }, (_, index) => make(Maker, { code: `m${index}` }));
    makers.forEach((maker, index) => (maker.parent = makers[index ^ 1]));
    const app = newApp({
      store: { ...store, get: (table, keys) => (requests.push(table), store.get(table, keys)) },
      seed: () => makers.map((maker) => make(Item, { maker, others: [makers[0]] })),
    });
    const items = await app.repository(Item).find();
    expect(requests).toEqual(['Maker']);
    expect(items[5].others[0]).toBe(items[0].maker);
    expect(items[0].maker.parent.parent).toBe(items[0].maker);
  });

  test('refuses a part that contains itself, and a value that cannot be stored', async () => {
    const items = newApp().repository(Item);
    const cash = make(Card);
    cash.lastDigits = cash;
    await expect(items.save(make(Item, { payments: [cash] }))).rejects.toThrow('A Card contains itself');
    await expect(items.save(make(Item, { loose: /x/ }))).rejects.toThrow(
      'The RegExp in `loose` cannot be stored',
    );
  });

  test('a class that gains or loses a field loses nothing', async () => {
    const store = memoryStore();
    @Entity({ name: 'Note' })
    class Old {
      text = 'a';
      colour = 'red';
    }
    @Entity({ name: 'Note' })
    class New {
      text = '';
      pinned = true;
    }
    await createApp({ entities: [Old], store })
      .repository(Old)
      .save(make(Old, { colour: 'blue' }));
    const notes = createApp({ entities: [New], store }).repository(New);
    const note = await notes.get(1);
    expect({ ...note }).toEqual({ text: 'a', pinned: true });
    await notes.save(Object.assign(note, { text: 'b' }));
    expect({
      ...(await createApp({ entities: [Old], store })
        .repository(Old)
        .get(1)),
    }).toEqual({ text: 'b', colour: 'blue' });
  });
});

describe('keys', () => {
  test('are generated where unset, and 0 is a key', async () => {
    const app = newApp({ seed: () => [make(Item), make(Item, { id: 0 }), make(Item, { id: 1 })] });
    expect((await app.repository(Item).find()).map((item) => item.id)).toEqual([0, 1, 2]);
    expect((await app.repository(Ticket).save(new Ticket())).id).toMatch(/^\w{24}$/);
    await app.repository(Keyless).save(make(Keyless, { text: 'x' }));
    expect(await app.repository(Keyless).get(1)).toEqual({ text: 'x' });
  });

  test('may be composite and hold a reference', async () => {
    const reports = newApp().repository(Report);
    const maker = make(Maker, { code: 'a,b' });
    await reports.save(make(Report, { maker, year: 2024, text: 'good' }));
    expect((await reports.get([maker, 2024])).text).toBe('good');
    expect((await reports.get(['a,b', 2024])).maker.code).toBe('a,b');
    await expect(reports.get(2024)).rejects.toThrow('The key of Report is a list: [maker, year].');
  });

  test('must be given, and cannot change', async () => {
    const makers = newApp().repository(Maker);
    await expect(makers.save(new Maker())).rejects.toThrow('Maker needs a value for Code.');
    const maker = await makers.save(make(Maker, { code: 'a' }));
    await expect(makers.save(Object.assign(maker, { code: 'b' }))).rejects.toThrow('cannot be changed');
  });
});

describe('repositories', () => {
  test('refuse a stale save', async () => {
    const items = newApp({ seed: () => [new Item()] }).repository(Item);
    const [first, second] = [await items.get(1), await items.get(1)];
    await items.save(Object.assign(first, { name: 'first' }));
    await expect(items.save(Object.assign(second, { name: 'second' }))).rejects.toThrow(ConflictError);
  });

  test('filter by record, range and part, and refuse what a store cannot answer', async () => {
    const maker = make(Maker, { code: 'a', name: 'Acme' });
    const items = newApp({
      seed: () => [make(Item, { maker }), make(Item, { size: { width: 3 } })],
    }).repository(Item);
    await items.count();
    const ids = async (query) => (await items.find(query)).map((item) => item.id);
    expect(await ids({ filter: { maker } })).toEqual([1]);
    expect(await ids({ filter: { maker: null } })).toEqual([2]);
    expect(await ids({ filter: { 'size.width': { gt: 1 } } })).toEqual([2]);
    expect(await items.count({ search: 'ACME' })).toBe(1);
    await expect(ids({ sort: 'whisper' })).rejects.toThrow('It is computed');
    await expect(ids({ filter: { nmae: 1 } })).rejects.toThrow('Did you mean `name`?');
    await expect(ids({ filter: { name: { like: 'a' } } })).rejects.toThrow('`like` is no test');
    await expect(ids({ limit: -1 })).rejects.toThrow(RangeError);
  });

  test('a label that shows another record follows it', async () => {
    const app = newApp({ seed: () => [make(Byline, { maker: make(Maker, { code: 'a', name: 'Old' }) })] });
    const makers = app.repository(Maker);
    await makers.save(Object.assign(await makers.get('a'), { name: 'New' }));
    expect(await app.repository(Byline).count({ search: 'by new' })).toBe(1);
  });

  test('the seed runs once, and not again for an emptied store', async () => {
    const options = { store: memoryStore(), seed: () => [new Item()] };
    const items = newApp(options).repository(Item);
    await items.remove(await items.get(1));
    expect(await newApp(options).repository(Item).count()).toBe(0);
  });
});
