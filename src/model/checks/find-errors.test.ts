import {
  AfterCommit,
  Action,
  BeanPathRedirect,
  BeforeDelete,
  BeforeSave,
  ColumnOrder,
  Entity,
  Hidden,
  OnCreate,
  Property,
  reflectClass,
  Transient,
} from 'beanpath';
import { expect, test } from 'vitest';
import { findings, reported } from './fixtures/findings.ts';

const says = (text) => expect.stringContaining(text);

@Entity()
class Other {
  name = '';
}

test('each fault is named with its id, place and likely fix', async () => {
  @Entity({ key: 'cod' })
  @ColumnOrder('nam')
  class Faulty {
    #state = 1;
    code = '';
    name = '';
    other?: Other;
    lookup = new Map<string, Date>();
    place = { city: '' };
    @BeanPathRedirect('place.cty') town = '';
    constructor(_needed: number) {}
    ship() {}
    hideShp() {}
    validateName(name: string): false | string {
      return name === '' && 'Empty';
    }
  }
  const found = await findings(Faulty);
  for (const line of found) expect(line).toMatch(/^src\/model\/checks\/find-errors\.test\.ts:\d+: /);
  for (const expected of [
    /error unknown-key: Faulty: .*Did you mean `code`/,
    /error unknown-column: Faulty: .*Did you mean `name`/,
    /error not-constructible: Faulty/,
    /error utility-without-member: Faulty.hideShp: .*Did you mean `hideShip`/,
    /error never-valid: Faulty.validateName/,
    /error redirect-to-nowhere: Faulty.town: .*Did you mean `place.city`/,
    /error unregistered-entity: Faulty.other/,
    /warning private-state: Faulty.#state/,
    /warning no-widget: Faulty.lookup: The type Map<string, Date>.*defineValueType/,
  ]) {
    expect(found).toContainEqual(expect.stringMatching(expected));
  }
  expect(found).toHaveLength(9);
});

test('two entities may not share a name, and a listed class must be one', async () => {
  @Entity({ name: 'Other' })
  class Twin {}
  class Plain {}
  expect(await findings(Other, Twin, Plain)).toEqual([
    expect.stringContaining('duplicate-entity: Twin'),
    expect.stringContaining('not-an-entity: Plain'),
  ]);
  expect(await findings(Other)).toEqual([]);
});

test('a hook that would never run stops the start', async () => {
  class Line {
    @BeforeSave() stamp() {}
  }
  class Secret {
    @AfterCommit() tell() {}
  }
  @Entity()
  @BeforeDelete()
  class Hooked {
    lines: Line[] = [];
    @Hidden() secret = new Secret();
    @OnCreate() field = '';
    @BeforeSave() static all() {}
    @BeforeSave() static flag = true;
    @BeforeSave() #stamp() {}
  }
  const notMethod = says('neither static nor #private');
  expect(await reported(Hooked)).toEqual({
    'error misplaced-hook: Hooked': notMethod,
    'error misplaced-hook: Hooked.field': notMethod,
    'error misplaced-hook: Hooked.all': notMethod,
    'error misplaced-hook: Hooked.flag': notMethod,
    'error misplaced-hook: Hooked.#stamp': notMethod,
    'error misplaced-hook: Line.stamp': says('Move it to the entity'),
    'error misplaced-hook: Secret.tell': says('Move it to the entity'),
  });
});

test('a hook may be private, and may stand in a base class', async () => {
  abstract class Stamped {
    @BeforeSave() protected stamp() {}
    disableDelete() {}
  }
  @Entity()
  class Visit extends Stamped {
    name = '';
    @OnCreate() private prepare() {}
    @AfterCommit() async tell() {}
  }
  expect(await findings(Visit)).toEqual([]);
  expect(reflectClass(Visit).elements.map(({ path }) => path)).toEqual(['name']);
});

test('a guard on the wrong side of the class, or by another name, says what to write', async () => {
  class Row {
    disableDelete() {}
  }
  @Entity()
  class Guarded {
    rows: Row[] = [];
    disableCreate() {}
    hideUpdate() {}
    static disableEdit() {}
    static hideDelete() {}
    @Action() static archive() {}
    disableArchive() {}
  }
  @Entity()
  class Fine {
    @Action() static delete() {}
    static disableDelete() {}
    static disableCreate() {}
    hideEdit() {}
  }
  expect(await reported(Guarded, Fine)).toEqual({
    'error utility-without-member: Guarded.disableCreate': says('`static disableCreate(user)`'),
    'error utility-without-member: Guarded.hideUpdate': says('`hideEdit()`'),
    'error utility-without-member: Guarded.disableArchive': says('must be static too'),
    'error utility-without-member: Row.disableDelete': says('on the entity'),
    'warning ignored-rule: Guarded.disableEdit': says('Remove `static`'),
    'warning ignored-rule: Guarded.hideDelete': says('Remove `static`'),
  });
});

test.each([
  ['staff', 1],
  [false, 1],
  [null, 1],
  [[1], 1],
  [{ update: ['staff'] }, 1],
  [{ edit: 'staff' }, 1],
  [() => true, 1],
  [[], 0],
  [['staff'], 0],
  [{ create: [], edit: undefined }, 0],
])('write: %j has %i faults', async (write, count) => {
  @Entity({ write })
  class Written {}
  expect(await findings(Written)).toEqual(Array(count).fill(says('error malformed-write: Written')));
});

test('onDelete needs a stored reference, and unlink one that may be absent', async () => {
  class Line {
    @Property({ onDelete: 'unlink' }) needed!: Other;
    @Property({ onDelete: 'cascade' }) fine!: Other;
  }
  @Entity()
  class Linked {
    @Property({ onDelete: 'cascade' }) text = '';
    @Property({ onDelete: 'cascade' }) lines: Line[] = [];
    @Property({ onDelete: 'restrict' }) wrong?: Other;
    @Transient() @Property({ onDelete: 'cascade' }) passing?: Other;
    @Property({ onDelete: 'unlink' }) optional?: Other;
    @Property({ onDelete: 'unlink' }) nullable: Other | null = null;
    @Property({ onDelete: 'unlink' }) many: Other[] = [];
  }
  const noReference = says('a stored field that refers to an entity');
  expect(await reported(Linked, Other)).toEqual({
    'error misplaced-on-delete: Linked.text': noReference,
    'error misplaced-on-delete: Linked.lines': noReference,
    'error misplaced-on-delete: Linked.passing': noReference,
    'error misplaced-on-delete: Linked.wrong': says("'cascade' or 'unlink'"),
    'error misplaced-on-delete: Line.needed': says('Make it optional'),
  });
});

test('a part whose value is in a #private field stops the start, and one with a #private cache does not', async () => {
  class Amount {
    #cents = 0;
    get cents() {
      return this.#cents;
    }
    set cents(value: number) {
      this.#cents = value;
    }
  }
  class Money extends Amount {
    currency = 'EUR';
  }
  class Cached {
    #length?: number;
    text = '';
  }
  @Entity()
  class Invoice {
    @Hidden() total = new Money();
    note = new Cached();
  }
  expect(await reported(Invoice)).toEqual({
    'error lost-value: Money.#cents': says('Write `private _cents`'),
    'warning private-state: Cached.#length': says('cannot be stored'),
  });
});
