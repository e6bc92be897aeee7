import {
  Action,
  BeforeSave,
  Chart,
  ColumnOrder,
  defineDecorator,
  defineModule,
  Disabled,
  Entity,
  Forced,
  Format,
  Hidden,
  ModalOpener,
  PostConstruct,
  Property,
  Roles,
  Tabbed,
  Title,
  Transient,
} from 'beanpath';
import { expect, onTestFinished, test, vi } from 'vitest';
import * as z from 'zod';
import * as shop from '../../../../docs/examples/shop/domain.ts';
import { domainOf } from '../../../app/domain-file.ts';
import * as demo from '../../../demo/domain.ts';
import { bySubject, findings, findingsOf, reported } from '../fixtures/findings.ts';

const says = (text) => expect.stringContaining(text);

test('the demo and the example of the manual have no findings', async () => {
  for (const domain of [demo, shop])
    expect(await findingsOf({ ...domainOf(domain).options, seed: undefined })).toEqual([]);
});

test('a decorator that does nothing on a class says what to write', async () => {
  @Hidden()
  class Part {
    @PostConstruct() load() {}
  }
  @Entity()
  @Disabled()
  class Locked {
    part = new Part();
    @PostConstruct() private prepare() {}
  }
  expect(await reported(Locked)).toEqual({
    'warning ignored-decorator: Locked': says('@Entity({ write: [] })'),
    'warning ignored-decorator: Locked.prepare': says('Write @OnCreate()'),
    'warning ignored-decorator: Part': says('the property that holds'),
    'warning ignored-decorator: Part.load': says('@OnCreate() in the entity'),
  });
});

test('a decorator that does nothing on its member is named', async () => {
  const Unit = defineDecorator('Unit');
  @Entity()
  class Marked {
    @Roles('boss') private salary = 0;
    @Property(z.int().min(0)) private stock = 0;
    @Action() private ship() {}
    @Title('Secret') #secret() {}
    @Roles('boss') static purge() {}
    @Title('Rate') static rate = 1;
    @Roles('boss') disableName() {}
    @Roles('boss') @BeforeSave() stamp() {}
    @Format({ style: 'percent' }) name = '';
    @Forced() flag = false;
    @Tabbed() tags: string[] = [];
    @ColumnOrder('a') size = 0;
    @Chart() count = 0;
    @Entity() code = '';
    @Property(z.string()) async load() {}

    @Hidden() @Transient() @Unit() private cache = 0;
    @Format({ style: 'percent' }) share = 0;
    @Roles('boss') @Action() static archive() {}
  }
  const subjects = Object.entries({
    salary: '@Roles does nothing on a private member',
    stock: '`validate()`',
    ship: 'Make the member public',
    '#secret': 'private member',
    purge: 'marked with @Action()',
    rate: 'static member',
    disableName: 'Put it on that member',
    stamp: 'beside @BeforeSave',
    name: 'a number or a date',
    flag: 'for a method',
    tags: 'a single part',
    size: 'a list of objects',
    count: 'for a list',
    code: 'Put it on the class',
    load: 'for a property',
  });
  expect(await reported(Marked)).toEqual(
    Object.fromEntries(
      subjects.map(([name, text]) => [`warning ignored-decorator: Marked.${name}`, says(text)]),
    ),
  );
});

test('a total that a list cannot show is named', async () => {
  @Entity()
  class Totalled {
    @Property({ total: 'sum' }) amount = 0;
    @Property({ total: 'sum' }) name = '';
    @Property({ total: 'median' }) size = 0;
    @Property({ total: 'max' }) wage = 0;
    @Property({ total: 'sum' }) get double() {
      return this.amount * 2;
    }
    hideWage() {
      return this.name === '';
    }
  }
  expect(await reported(Totalled)).toEqual({
    'warning ignored-option: Totalled.name': says('for numbers'),
    'warning ignored-option: Totalled.size': says('`median` is no total'),
    'warning ignored-option: Totalled.double': says('@Stored()'),
    'warning ignored-option: Totalled.wage': says('a rule may hide'),
  });
});

test('an option that does not exist, names nothing or does not fit is named', async () => {
  @Entity({ plurall: 'Optioned', indexes: ['nam', 'tags', 'id', 'name'] })
  class Optioned {
    @Property({ required: true }) name = '';
    @Property({ multiline: true }) count = 0;
    @Property({ maxSize: 10 }) note = '';
    @Property({ widget: 'radio' }) tags: string[] = [];
    @Property({ '~standard': {} }) foreign = '';
    @Chart({ x: 'mnth' }) sales: { month: string; total: number }[] = [];
    @Action({ confirms: 'Sure?', parameters: { amont: z.number() } }) pay(_amount: number) {}
    @Action('Ship it') ship() {}
  }
  expect(await reported(Optioned)).toEqual({
    'warning ignored-option: Optioned': expect.stringMatching(
      /Did you mean `plural`.*`nam` names no stored field. Did you mean `name`.*`tags` names a part or a list[^`]*$/,
    ),
    'warning ignored-option: Optioned.name': says('no option `required`'),
    'warning ignored-option: Optioned.count': says('for text'),
    'warning ignored-option: Optioned.note': says('for files'),
    'warning ignored-option: Optioned.tags': says('one value among choices'),
    'warning ignored-option: Optioned.foreign': says('zod'),
    'warning ignored-option: Optioned.sales': says('Did you mean `month`'),
    'warning ignored-option: Optioned.pay': expect.stringMatching(/`confirm`.*no parameter `amont`/),
    'warning ignored-option: Optioned.ship': says('an object of options'),
  });
});

test('a rule that is never asked is named, and a helper is not', async () => {
  @Entity()
  class Ruled {
    name = '';
    code = '';
    @Disabled() stock = 0;
    static disableCreate = true;
    private disableDelete() {}
    protected validateName() {}
    private validate() {}
    static hideCode() {}
    static hideFoo() {}
    validateStock() {}
    addToName() {}

    private validateInput() {}
    private _hideName() {}
    static validateIban() {}
  }
  expect(await reported(Ruled)).toEqual({
    'warning ignored-rule: Ruled.disableCreate': says('`static disableCreate(user)`'),
    'warning ignored-rule: Ruled.disableDelete': says('Make it public'),
    'warning ignored-rule: Ruled.validateName': says('Make it public'),
    'warning ignored-rule: Ruled.validate': says('Make it public'),
    'warning ignored-rule: Ruled.hideCode': says('Remove `static`'),
    'warning ignored-rule: Ruled.hideFoo': says('names no static action'),
    'warning ignored-rule: Ruled.validateStock': says('`validate()`'),
    'warning ignored-rule: Ruled.addToName': says('is no list'),
  });
});

test('what looks like a guard or a hook, and is none, says what to write', async () => {
  @Entity()
  class Alike {
    hideDelete = true;
    ship() {}
    canShip() {}
    canDelete() {}
    isEditable() {
      return false;
    }
    disable() {}
    static canCreate() {}
    onCreate() {}
    beforeSave() {}
    afterSave() {}
    private beforeDelete() {}
  }
  expect(await reported(Alike)).toEqual({
    'warning not-a-guard: Alike.hideDelete': says('`disableDelete()`'),
    'warning not-a-guard: Alike.canShip': says('`disableShip()`'),
    'warning not-a-guard: Alike.canDelete': says('a button, and guards nothing. Write `disableDelete()`'),
    'warning not-a-guard: Alike.isEditable': says('a property, and guards nothing. Write `disableEdit()`'),
    'warning not-a-guard: Alike.disable': says('`disableEdit()`'),
    'warning not-a-guard: Alike.canCreate': says('`static disableCreate(user)`'),
    'warning not-a-hook: Alike.onCreate': says('@OnCreate()'),
    'warning not-a-hook: Alike.beforeSave': says('@BeforeSave()'),
    'warning not-a-hook: Alike.afterSave': says('@AfterCommit()'),
    'warning not-a-hook: Alike.beforeDelete': says('@BeforeDelete()'),
  });

  @Entity()
  class Meant {
    canEdit = false;
    @Action() disable() {}
    @BeforeSave() beforeSave() {}
    get canDelete() {
      return true;
    }
    disableDelete() {
      return !this.canDelete;
    }
  }
  expect(await findings(Meant)).toEqual([]);
});

test('a relation that is declared on both sides is named once, unless it is marked as two', async () => {
  @Entity()
  class Owner {
    pets: Pet[] = [];
    @Property() wanted: Pet[] = [];
    favourite?: Pet;
    friends: Owner[] = [];
  }
  @Entity()
  class Pet {
    @Title('Keeper') owner?: Owner;
    vets: Vet[] = [];
  }
  @Entity()
  class Vet {
    patients: Pet[] = [];
  }
  expect(await reported(Owner, Pet, Vet)).toEqual({
    'warning two-sided-relation: Owner.pets': says('apart from Pet.owner'),
    'warning two-sided-relation: Vet.patients': says("Write `@Inverse('vets') patients!: Related<Pet>`"),
  });
});

test('a label that is probably not the one meant is pointed out', async () => {
  @Entity()
  class Contact {
    name = '';
    title?: string;
  }
  @Entity()
  class Car {
    make = '';
    toString() {
      return `A ${this.make}`;
    }
  }
  @Entity()
  class Book {
    name = '';
    @Property() title?: string;
  }
  @Entity()
  class Person {
    name = '';
    title() {
      return this.toString();
    }
    toString() {
      return this.name;
    }
  }
  expect(await reported(Contact, Car, Book, Person)).toEqual({
    'warning unlikely-label: Contact.title': says('in place of `name`'),
    'warning unlikely-label: Car.toString': says('`make` does. To use it, write `title()'),
  });
});

test('the guards of a service and of a dialog are checked too', async () => {
  class Wizard {
    finish() {}
    disableFinnish() {}
  }
  class Tools {
    @Action() @ModalOpener() start() {
      return new Wizard();
    }
    hideStrat() {}
    validateAddress() {}
  }
  const modules = [defineModule({ name: 'tools', providers: [Tools] })];
  expect(bySubject(await findingsOf({ modules }))).toEqual({
    'warning ignored-rule: Tools.hideStrat': says('`hideStart`'),
    'warning ignored-rule: Wizard.disableFinnish': says('`disableFinish`'),
  });
});

test('a domain file is told of exports and widgets that the commands lack, and starts all the same', async () => {
  abstract class Base {
    disableDelete() {}
  }
  @Entity()
  class Note extends Base {
    @Property({ widget: 'pasword' }) pin = '';
    @Property({ widget: 'textarea' }) text = '';
  }
  class Loose {
    hideNothing() {}
  }
  const { options } = domainOf({ Base, Note, Loose, pages: {}, seed: [], helper: () => 1 });
  const lines = await findingsOf(options);
  expect(bySubject(lines)).toEqual({
    'error utility-without-member: Loose.hideNothing': says('no member'),
    'warning unknown-widget: Note.pin': says('Did you mean `password`'),
    'warning unknown-widget: Note.text': says('`multiline: true`'),
    'warning ignored-export: export pages': says('<Admin>'),
    'warning ignored-export: export seed': says('no function'),
  });
  // A page of the user's own may have these widgets.
  expect(await findings(Note)).toEqual([]);
});

test('in production an app has its errors checked, but not its warnings', async () => {
  vi.stubEnv('NODE_ENV', 'production');
  onTestFinished(() => vi.unstubAllEnvs());
  @Entity()
  class Both {
    canDelete() {}
    hideNothing() {}
  }
  expect(await findings(Both)).toEqual([says('error utility-without-member')]);
});
