import {
  Action,
  BeanPathEndPoint,
  ColumnOrder,
  Disabled,
  Entity,
  Gui,
  Hidden,
  Inject,
  Property,
  reflectClass,
  reflectObject,
  Tabbed,
  Title,
  Tooltip,
} from 'beanpath';
import { describe, expect, test } from 'vitest';
import * as z from 'zod';
import * as mini from 'zod/mini';

const kinds = (model) => Object.fromEntries(model.elements.map(({ path, kind }) => [path, kind]));
const paths = (model) => model.elements.map(({ path }) => path);

enum Size {
  Small,
  ExtraLarge,
}

@Entity()
class Product {
  name = '';
}

class Address {
  city = '';
  zip?: string;
}

describe('elements', () => {
  test('have a kind for each type', () => {
    class Tree {
      child?: Tree;
    }
    class All {
      text = '';
      count = 0;
      big = 0n;
      at?: Date;
      @Property(z.iso.date()) day?: string;
      flag = false;
      size = Size.Small;
      state: 'b' | 'a' = 'a';
      product!: Product;
      tags: string[] = [];
      rows: Address[] = [];
      home = new Address();
      @Tabbed() tabs = { first: '' };
      @Hidden() secret = new Address();
      @BeanPathEndPoint() leaf = new Address();
      tree = new Tree();
      odd = new Map<string, Date>([['now', new Date()]]);
      go(_where: string, _fast?: boolean) {}
      attach(_files: File[]) {}
    }
    expect(Object.entries(kinds(reflectClass(All)))).toEqual(
      Object.entries({
        text: 'text',
        count: 'number',
        big: 'number',
        at: 'date',
        day: 'date',
        flag: 'checkbox',
        size: 'combobox',
        state: 'combobox',
        product: 'combobox',
        tags: 'combobox',
        rows: 'table',
        'rows.city': 'text',
        'rows.zip': 'text',
        home: 'container',
        'home.city': 'text',
        'home.zip': 'text',
        tabs: 'tabs',
        'tabs.first': 'text',
        secret: 'hidden',
        leaf: 'text',
        tree: 'container',
        'tree.child': 'container',
        odd: 'text',
        go: 'button',
        'go._where': 'text',
        'go._fast': 'checkbox',
        attach: 'upload',
        'attach._files': 'text',
      }),
    );
    const live = reflectObject(new All());
    expect(live.element('state').choices()).toEqual(['b', 'a']);
    expect(live.element('odd').enabled).toBe(false);
    expect(live.element('tree.child.child').get()).toBeUndefined();
    expect(() => live.element('home.ctiy')).toThrow(
      'All has no element `home.ctiy`. Did you mean `home.city`?',
    );
  });

  test('leave out what is private, wiring or a utility, and keep what only looks like one', () => {
    class Sample {
      @Inject(Gui) gui!: Gui;
      private a = 1;
      protected b = 1;
      #c = 1;
      _d = 1;
      static e = 1;
      job = '';
      jobTitle = '';
      title = '';
      static f() {}
      @Action() static g() {}
      toString() {
        return `${this.#c}`;
      }
      hideout() {}
      addToCart() {}
      hideJob() {}
      get jobTooltip() {
        return 'tip';
      }
      @Action() validateJob() {}
      getNick() {
        return this.job;
      }
      setNick(nick: string) {
        this.job = nick;
      }
      isReady() {
        return true;
      }
    }
    const sample = new Sample();
    const model = reflectObject(sample);
    expect(paths(model)).toEqual([
      'job',
      'jobTitle',
      'title',
      'hideout',
      'addToCart',
      'validateJob',
      'nick',
      'ready',
      'g',
    ]);
    model.element('nick').set('x');
    expect([sample.job, model.element('job').tooltip, model.element('ready').enabled]).toEqual([
      'x',
      'tip',
      false,
    ]);
  });

  test('are inherited base first, and an override keeps decorators that it does not restate', () => {
    class Base {
      @Title('Base title') @Tooltip('Base tip') first = '';
      second = '';
    }
    class Sub extends Base {
      third = '';
      @Title('Own title') override first = 'x';
    }
    expect(paths(reflectClass(Sub))).toEqual(['first', 'second', 'third']);
    expect(reflectClass(Sub).element('first')).toMatchObject({ title: 'Own title', tooltip: 'Base tip' });
    expect(reflectClass(Base).element('first').title).toBe('Base title');
  });
});

test('a title comes from the first source that has one', () => {
  @Title('Class title')
  class Part {
    own?: string;
    title() {
      return this.own;
    }
  }
  class Sample {
    unitPrice = 0;
    imageURL = '';
    /** From the
     * doc comment. */
    @Title('Decorated') named = new Part();
    part = new Part();
    dynamic?: string;
    getNamedTitle() {
      return this.dynamic;
    }
  }
  const sample = new Sample();
  const titles = () =>
    ['unitPrice', 'imageURL', 'named', 'part'].map((path) => reflectObject(sample).element(path).title);
  expect(titles()).toEqual(['Unit price', 'Image URL', 'Decorated', 'Class title']);
  Object.assign(sample, { dynamic: 'Dynamic' }).part.own = 'Own';
  expect(titles()).toEqual(['Unit price', 'Image URL', 'Dynamic', 'Own']);
  expect(reflectClass(Sample).element('named').tooltip).toBe('From the doc comment.');
});

describe('the rule pipeline', () => {
  test('passes hidden and disabled down, and their reason outranks a tooltip', () => {
    class Sample {
      answer: unknown = false;
      @Tooltip('Tip') home = new Address();
      work = new Address();
      @Disabled('Never') fixed = '';
      readonly constant: string = '';
      disableHome() {
        return this.answer;
      }
      hideWork() {
        return this.answer;
      }
    }
    const sample = new Sample();
    const model = reflectObject(sample);
    for (const answer of [false, '', null, undefined]) {
      sample.answer = answer;
      expect([
        model.element('home.city').enabled,
        model.element('work.city').visible,
        model.element('home').tooltip,
      ]).toEqual([true, true, 'Tip']);
    }
    sample.answer = 'Locked';
    expect(model.element('home.city')).toMatchObject({ visible: true, enabled: false, tooltip: 'Locked' });
    expect(model.element('work.city').visible).toBe(false);
    expect(model.element('home.city').validate(undefined)).toBeUndefined();
    expect(model.element('fixed')).toMatchObject({ enabled: false, tooltip: 'Never' });
    expect(model.element('constant').enabled).toBe(false);
  });

  test('validates by presence, schema and then method, in plain words', async () => {
    class Sample {
      @Property(z.int().min(1)) count = 1;
      @Property(mini.string().check(mini.minLength(3))) code = '';
      @Property(z.email('Not an address')) mail?: string;
      flag = false;
      late = '';
      validateCount(value: number) {
        return { 2: true, 3: '', 4: null, 5: false, 6: 'Not six', 0: 'Never reached' }[value];
      }
      async validateLate(value: string) {
        return value === 'ok' || 'Too late';
      }
    }
    const model = reflectObject(new Sample());
    expect(
      [undefined, 'x', 0, 1.5, 1, 2, 3, 4, 5, 6].map((value) => model.element('count').validate(value)),
    ).toEqual([
      'Required',
      'This value is not valid',
      'Must be 1 or more',
      'Enter a whole number',
      undefined,
      undefined,
      undefined,
      undefined,
      'This value is not valid',
      'Not six',
    ]);
    expect(['', 'ab'].map((value) => model.element('code').validate(value))).toEqual([
      'Required',
      'Enter at least 3 characters',
    ]);
    expect([undefined, 'x'].map((value) => model.element('mail').validate(value))).toEqual([
      undefined,
      'Not an address',
    ]);
    expect(model.element('flag').validate(false)).toBeUndefined();
    expect(await model.element('late').validate('no')).toBe('Too late');
  });

  test('offers the empty choice only where it is allowed, and keeps the stored value', async () => {
    class Sample {
      city = 'Old town';
      other: string | null = null;
      found = '';
      cityChoice() {
        return ['Bern'];
      }
      async getOtherChoice() {
        return ['a'];
      }
      getFoundChoice(search?: string) {
        return ['first', 'second'].filter((word) => word.includes(search ?? '')).slice(0, 1);
      }
    }
    const model = reflectObject(new Sample());
    const city = model.element('city');
    city.set('Bern');
    expect(city.choices()).toEqual(['Bern', 'Old town']);
    expect(['Old town', 'Paris'].map((value) => city.validate(value))).toEqual([
      undefined,
      'Pick one of the listed values',
    ]);
    expect(await model.element('other').choices()).toEqual([null, 'a']);
    expect(['second', 'third'].map((value) => model.element('found').validate(value))).toEqual([
      undefined,
      'Pick one of the listed values',
    ]);
  });

  test('counts a rule that throws as a refusal of its own element', () => {
    class Sample {
      a = '';
      b = '';
      get c(): string {
        throw new Error('No c');
      }
      disableA() {
        throw new Error('No a');
      }
    }
    const model = reflectObject(new Sample());
    expect(model.elements.map(({ enabled, error }) => [enabled, error])).toEqual([
      [false, 'No a'],
      [true, undefined],
      [false, 'No c'],
    ]);
  });

  test('applies the rules of a row cell by cell, and those of a parameter by name', () => {
    @ColumnOrder('size', 'locked')
    class Row {
      locked = false;
      size = 0;
      rest = '';
      disableSize() {
        return this.locked;
      }
    }
    class Sample {
      rows = [new Row(), Object.assign(new Row(), { locked: true })];
      @ColumnOrder('rest') few: Row[] = [];
      order?: string[];
      getFewColumnOrder() {
        return this.order;
      }
      ship(carrier: string, note?: string) {
        return `${carrier} ${note}`;
      }
      getShipCarrierChoice() {
        return ['post', 'van'];
      }
      hideShipNote(args: { carrier?: string }) {
        return args.carrier !== 'van';
      }
    }
    const sample = new Sample();
    const model = reflectObject(sample);
    expect(sample.rows.map((row) => model.element('rows').row(row).children[1].enabled)).toEqual([
      true,
      false,
    ]);
    expect([model.element('rows').columns, model.element('few').columns]).toEqual([
      ['size', 'locked'],
      ['rest'],
    ]);
    sample.order = ['locked'];
    expect(model.element('few').columns).toEqual(['locked']);
    expect(model.element('ship.carrier').choices()).toEqual(['post', 'van']);
    expect(model.element('ship.note').visible).toBe(false);
    model.element('ship.carrier').set('van');
    expect(model.element('ship.note').visible).toBe(true);
    expect(model.element('ship').invoke('post', 'soon')).toBe('post soon');
  });
});
