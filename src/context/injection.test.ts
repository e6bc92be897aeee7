import { createApp, defineModule, Entity, Inject, PostConstruct, PreDestroy, token } from 'beanpath';
import { createTestApp } from 'beanpath/testing';
import { afterEach, expect, test, vi } from 'vitest';

const Greeting = token<string>('Greeting');
const apps = [];
afterEach(() => Promise.all(apps.splice(0).map((app) => app.stop())));

function appWith(providers, entities = []) {
  apps.push(
    createApp({
      modules: [defineModule({ name: 'main', providers, entities })],
      config: { 'log.level': 'silent' },
    }),
  );
  return apps.at(-1);
}

@Entity()
class Letter {
  @Inject(Greeting) greeting!: string;
  opening = this.greeting;
}

test('a field is injected after new, in a constructor and after loading', async () => {
  const app = appWith([{ provide: Greeting, useValue: 'Hello' }], [Letter]);
  const letter = await app.repository(Letter).save(new Letter());
  expect(letter.opening).toBe('Hello');
  expect((await app.repository(Letter).get(1)).greeting).toBe('Hello');
});

test("two apps never see each other's services", async () => {
  class Note {
    @Inject(Greeting) greeting!: string;
  }
  const [first, second] = ['One', 'Two'].map((useValue) =>
    appWith(
      [
        { provide: Greeting, useValue },
        { provide: Letter, useClass: Letter },
      ],
      [Letter],
    ),
  );
  await Promise.all([first.start(), second.start()]);
  expect([first, second].map((app) => app.wire(new Note()).greeting)).toEqual(['One', 'Two']);
  expect([first, second].map((app) => app.get(Letter).opening)).toEqual(['One', 'Two']);
  expect(() => new Note().greeting).toThrow('could belong to several apps');
});

test('a missing or ambiguous provider is named with its chain', async () => {
  class Mailer {
    @Inject(Greeting) greeting!: string;
  }
  @Entity()
  class Bill {
    @Inject(Mailer) mailer!: Mailer;
  }
  await expect(appWith([Mailer], [Bill]).start()).rejects.toThrow(
    /Greeting has no provider.*Bill.mailer → Mailer.greeting → Greeting/,
  );
  const named = ['en', 'de'].map((name) => ({ provide: Greeting, name, useValue: name }));
  await expect(appWith([Mailer, ...named], [Bill]).start()).rejects.toThrow(
    /several providers: Greeting "en", Greeting "de".*Bill.mailer/,
  );
});

test('names, optional, all, factories and scopes', () => {
  class Counter {}
  class Ticket {
    @Inject(Greeting, { name: 'de' }) greeting!: string;
    constructor(readonly seat: number) {}
  }
  class Desk {
    @Inject(Greeting, { all: true }) greetings!: string[];
    @Inject(token('Absent'), { optional: true }) absent?: string;
    @Inject(Ticket, { factory: true }) print!: (seat: number) => Ticket;
    @Inject(Counter) counter!: Counter;
  }
  const app = appWith([
    ...['en', 'de'].map((name) => ({ provide: Greeting, name, useFactory: () => name })),
    { provide: Counter, useClass: Counter, scope: 'prototype' },
    Desk,
  ]);
  const desk = app.get(Desk);
  expect([desk.greetings, desk.absent, desk.print(4).seat, desk.print(5).greeting]).toEqual([
    ['en', 'de'],
    undefined,
    4,
    'de',
  ]);
  expect(app.get(Desk)).toBe(desk);
  expect(desk.counter).toBe(desk.counter);
  expect(desk.counter).not.toBe(new Desk().counter);
});

test('services may need each other, but not while they are being made', () => {
  const [Hen, Egg] = [token('Hen'), token('Egg')];
  class LateHen {
    @Inject(Egg) egg;
  }
  class LateEgg {
    @Inject(Hen) hen;
  }
  const calm = appWith([
    { provide: Hen, useClass: LateHen },
    { provide: Egg, useClass: LateEgg },
  ]);
  expect(calm.get(Hen).egg.hen).toBe(calm.get(Hen));
  const eager = appWith([
    { provide: Hen, useFactory: (services) => services.get(Egg) },
    { provide: Egg, useFactory: (services) => services.get(Hen) },
  ]);
  expect(() => eager.get(Hen)).toThrow(
    'Hen needs itself while it is being made: Hen factory → Egg factory → Hen',
  );
});

test('a singleton is set up before the start ends, and torn down at the stop', async () => {
  const steps = [];
  class Pool {
    @PostConstruct() async open() {
      await Promise.resolve();
      steps.push('open');
    }
    @PreDestroy() close() {
      steps.push('close');
    }
  }
  const app = appWith([Pool]);
  await app.start();
  expect(steps).toEqual(['open']);
  await app.stop();
  expect(steps).toEqual(['open', 'close']);
});

test('stubs apply only in a test app, which reads no environment', async () => {
  const mail = defineModule({
    name: 'mail',
    providers: [{ provide: Greeting, useValue: 'Real' }],
    stubs: [{ provide: Greeting, useValue: 'Stub' }],
  });
  vi.stubEnv('LOG_LEVEL', 'nonsense');
  apps.push(createApp({ modules: [mail] }), createTestApp({ modules: [mail] }));
  expect(apps.map((app) => app.get(Greeting))).toEqual(['Real', 'Stub']);
  await apps[1].start();
  vi.unstubAllEnvs();
});
