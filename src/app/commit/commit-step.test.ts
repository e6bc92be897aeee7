import { Disabled, Entity, Hidden, Inject, Property, Repositories } from 'beanpath';
import { DisabledError, wrap } from 'beanpath/testing';
import { describe, expect, test, vi } from 'vitest';
import * as z from 'zod';
import { onEachBackend } from '../fixtures/backends.ts';

const make = (type, values) => Object.assign(new type(), values);

class Batch {
  @Disabled() @Property(z.int().min(1)) size = 1;
}

@Entity()
class Ware {
  name = 'Nail';
  @Disabled() @Property(z.int().min(0)) stock = 20;
  @Hidden() @Property(z.int().min(0)) margin = 5;
  batches: Batch[] = [new Batch(), new Batch()];

  take() {
    this.stock -= 100.5;
  }
  discount() {
    this.margin = -1;
  }
  empty() {
    this.batches[1]!.size = 0;
  }
}

@Entity()
class Booking {
  @Inject(Repositories) private repositories!: Repositories;
  room = '';
  ware?: Ware;
  private held = 0;

  get reserved() {
    return this.held;
  }
  set reserved(count: number) {
    this.ware!.stock -= count - this.held;
    this.held = count;
  }

  async validate() {
    const others = await this.repositories.for(Booking).find({ filter: { room: this.room } });
    return others.every((other) => other === this) || 'The room is taken';
  }

  async swap() {
    const [other] = (await this.repositories.for(Booking).find()).filter((each) => each !== this);
    [this.room, other!.room] = [other!.room, this.room];
  }
  async crowd() {
    for (const other of await this.repositories.for(Booking).find()) other.room = 'Hall';
  }
}

@Entity()
class Member {
  @Inject(Repositories) private repositories!: Repositories;
  email!: string;

  async validateEmail(email: string) {
    return (
      (await this.repositories.for(Member).find({ filter: { email } })).every((other) => other === this) ||
      'Taken'
    );
  }
}

@Entity()
class Parcel {
  byPost = false;
  courier!: string;
  address!: string;

  disableCourier() {
    return this.byPost;
  }
  hideAddress() {
    return !this.byPost;
  }
}

@Entity()
class Trip {
  country: 'Norway' | 'Peru' = 'Norway';
  city!: string;
  note = '';

  getCityChoice() {
    return this.country === 'Norway' ? ['Oslo', 'Bergen'] : ['Lima', 'Cusco'];
  }
}

@Entity()
class Keeper {
  @Inject(Repositories) private repositories!: Repositories;
  name = '';
  closed = false;

  async disableName() {
    return (await this.repositories.for(Animal).count({ filter: { keeper: this } })) > 0 && 'Has animals';
  }
  async disableEdit() {
    return this.closed && 'Closed';
  }
}

@Entity()
class Animal {
  keeper?: Keeper;
}

const entities = [Ware, Booking, Member, Parcel, Trip, Keeper, Animal];

describe.each(onEachBackend)('a commit %s', (_, openApp) => {
  const open = (...records) => openApp({ entities, seed: () => records });

  test.each([
    ['take', 'Ware Nail, Stock: Enter a whole number'],
    ['empty', 'Ware Nail, Batches, Row 2, Size: Must be 1 or more'],
    [
      'discount',
      expect.stringMatching(
        /^Ware Nail cannot be saved, since a value that you cannot see would be invalid\. \(error \w+\)$/,
      ),
    ],
  ])('refuses what the action %s makes invalid', async (action, problem) => {
    const { screen, all } = await open(new Ware());
    const form = await screen.openRecord('Ware', 1);
    await form.run(action);
    expect([form.problem, form.isDirty]).toEqual([problem, false]);
    expect(await all(Ware)).toEqual([new Ware()]);
  });

  test('is not blocked by a fault that the record had before', async () => {
    const { screen } = await open(make(Ware, { stock: -5 }));
    const form = await screen.openRecord('Ware', 1);
    form.enter({ name: 'Screw' });
    expect(await form.save()).toBe(true);
  });

  test('checks its records among each other', async () => {
    const { screen, all } = await open(make(Booking, { room: 'A' }), make(Booking, { room: 'B' }));
    const form = await screen.openRecord('Booking', 1);
    await form.run('crowd');
    expect(form.problem).toBe('Booking Hall: The room is taken');
    await form.run('swap');
    expect((await all(Booking)).map(({ room }) => room)).toEqual(['B', 'A']);
  });

  test('takes along what a setter has changed, unless the edit was cancelled', async () => {
    const { screen, all } = await open(make(Booking, { room: 'A' }), new Ware());
    const form = await screen.openRecord('Booking', 1);
    await form.pick('ware', 'Nail');
    form.enter({ reserved: 7 });
    form.cancel();
    await form.pick('ware', 'Nail');
    form.enter({ reserved: 3 });
    await form.save();
    expect((await all(Ware))[0].stock).toBe(17);
    form.enter({ reserved: 30 });
    await form.save();
    expect(form.problem).toBe('Ware Nail, Stock: Must be 0 or more');
  });

  test("lets a row's rules see the rows before it", async () => {
    const { importRows } = await open();
    const { added, errors } = await importRows(
      'Member',
      ['a', 'a', 'b', 'a'].map((email) => ({ email })),
    );
    expect([added, errors]).toEqual([2, [2, 4].map((row) => ({ row, path: 'email', cause: 'Taken' }))]);
  });

  test('refuses the row of an import that makes another record invalid', async () => {
    const { importRows } = await open(new Ware());
    const { errors } = await importRows('Booking', [
      { room: 'A', ware: 1, reserved: 5 },
      { room: 'B', ware: 1, reserved: 16 },
    ]);
    expect(errors).toEqual([{ row: 2, cause: 'Ware Nail, Stock: Must be 0 or more' }]);
  });

  test('needs a required field that a rule disables, but not one that it hides', async () => {
    const { screen } = await open();
    const form = await screen.openNew('Parcel');
    form.enter({ byPost: true, address: 'Main Street' });
    await form.save();
    expect(form.problem).toBe('Parcel, Courier: Required');
    const other = await screen.openNew('Parcel');
    other.enter({ courier: '  ' });
    expect(other.field('courier').error).toBe('Required');
    other.enter({ courier: 'Swift' });
    expect(await other.save()).toBe(true);
  });

  test('exempts from the choices only a value that was outside them when loaded', async () => {
    const { screen, importRows } = await open(
      make(Trip, { city: 'Oslo' }),
      make(Trip, { city: 'Christiania' }),
    );
    const form = await screen.openRecord('Trip', 1);
    form.enter({ country: 'Peru' });
    expect([await form.save(), form.field('city').error]).toEqual([false, 'Pick one of the listed values']);
    expect((await importRows('Trip', [{ id: 1, country: 'Peru' }])).errors).toMatchObject([{ path: 'city' }]);
    const old = await screen.openRecord('Trip', 2);
    old.enter({ note: 'Renamed since' });
    expect(await old.save()).toBe(true);
  });

  test('waits for async rules, and a filter on a new record matches nothing', async () => {
    const { screen, app, importRows } = await open(new Animal());
    const form = await screen.openNew('Keeper');
    await vi.waitFor(() => expect(form.field('name').enabled).toBe(true));
    form.enter({ name: 'A' });
    form.enter({ name: 'An' });
    expect([await form.save(), form.text('name')]).toEqual([true, 'An']);

    await app.repository(Animal).save(make(Animal, { keeper: await app.repository(Keeper).get(1) }));
    expect((await screen.openRecord('Keeper', 1)).field('name')).toMatchObject({
      enabled: false,
      hint: 'Has animals',
    });
    expect((await importRows('Keeper', [{ id: 1, name: 'B' }])).errors).toMatchObject([
      { cause: 'Has animals' },
    ]);
  });

  test('saves the edit that closes a record, and no later one', async () => {
    const { screen } = await open(new Keeper());
    const form = await screen.openRecord('Keeper', 1);
    form.enter({ closed: true });
    form.enter({ name: 'Last words' });
    expect([await form.save(), form.text('name'), screen.undoable]).toEqual([true, 'Last words', undefined]);
    await vi.waitFor(() => expect(form.field('closed')).toMatchObject({ enabled: false, readOnly: true }));
  });
});

test('wrap() asks async rules and guards too', async () => {
  const keeper = make(Keeper, { closed: true });
  wrap(keeper).closed = false;
  await expect(wrap.settled(keeper)).rejects.toThrow(DisabledError);
  expect(keeper.closed).toBe(true);
});
