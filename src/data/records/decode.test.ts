import { Entity, memoryStore, serverStore } from 'beanpath';
import { createServer, sqlStore } from 'beanpath/server';
import { describe, expect, onTestFinished, test } from 'vitest';
import { openScreen, startApp } from '../../app/fixtures/headless.ts';
import { reported } from '../../model/checks/fixtures/findings.ts';

class Size {
  constructor(
    readonly width = 0,
    private readonly height = 2,
  ) {
    Object.freeze(this);
  }

  get area(): number {
    return this.width * this.height;
  }
}

class Email {
  private constructor(readonly value: string) {
    if (!value.includes('@')) throw new Error('Not an address');
  }

  static of(text: string): Email {
    return new Email(text);
  }
}

class Code {
  constructor(readonly text = '') {
    if (text === '') throw new Error('Empty');
  }
}

@Entity()
class Box {
  id?: number;
  name = '';
  size = new Size(5);
  spares: Size[] = [];
  email = Email.of('ann@example.com');
  code = new Code('A');

  grow(): void {
    this.size = new Size(this.size.width + 1, 3);
    this.spares.push(new Size(9));
    this.email = Email.of('bea@example.com');
    this.code = new Code('B');
  }
}

@Entity()
class Person {
  name = '';
  email!: Email;
}

async function onServer(entities) {
  const server = await createServer({
    entities,
    store: sqlStore(':memory:'),
    authenticate: () => ({ id: 'ann', roles: [] }),
    config: { 'log.level': 'silent' },
  });
  onTestFinished(() => server.close());
  return serverStore('http://localhost/api', { fetch: (url, init) => server.fetch(new Request(url, init)) });
}

describe.each([
  ['in memory', async () => memoryStore()],
  ['on a server', onServer],
])('value objects %s', (_where, storeFor) => {
  test('frozen parts and those with a validating constructor are created, replaced and loaded', async () => {
    const app = await startApp({ entities: [Box], store: await storeFor([Box]) });
    const screen = openScreen(app);
    const fresh = await screen.openNew('Box');
    fresh.enter({ name: 'Crate' });
    await fresh.save();
    expect(fresh.problem).toBeUndefined();
    fresh.close();
    await (await screen.openRecord('Box', 1)).run('grow');

    expect(await (await screen.openList('/Box')).column('name')).toEqual(['Crate']);
    const box = await app.repository(Box).get(1);
    expect([box.size.area, box.spares[0].area, box.email.value, box.code.text]).toEqual([
      18,
      18,
      'bea@example.com',
      'B',
    ]);
    expect([box.size, box.email, box.code].map((part) => part.constructor)).toEqual([Size, Email, Code]);
  });

  test('a new record opens although one of its parts cannot be made', async () => {
    const app = await startApp({ entities: [Person], store: await storeFor([Person]) });
    const form = await openScreen(app).openNew('Person');
    await form.save();
    expect([form.isNew, form.attention]).toEqual([true, 'email']);
  });
});

test('a frozen part is frozen once loaded, and a duplicate has its value', async () => {
  const app = await startApp({ entities: [Box] });
  await app.repository(Box).save(Object.assign(new Box(), { size: new Size(7), code: new Code('C') }));
  expect(Object.isFrozen((await app.repository(Box).get(1)).size)).toBe(true);
  const screen = openScreen(app);
  await (await screen.openRecord('Box', 1)).duplicate();
  const copy = screen.openPrepared();
  expect([copy.text('size.width'), copy.text('code.text')]).toEqual(['7', 'C']);
});

test('the checks say what a form cannot do with a value object', async () => {
  class Point {
    x = 0;
    constructor() {
      Object.freeze(this);
    }
  }
  @Entity()
  class Place {
    at = new Point();
    constructor() {
      Object.freeze(this);
    }
  }
  expect(await reported(Box, Person, Place)).toEqual({
    'warning not-enterable: Person.email': expect.stringContaining('defineValueType'),
    'warning frozen: Point.x': expect.stringContaining('`readonly`'),
    'warning frozen: Place': expect.stringContaining('Remove Object.freeze()'),
  });
});
