import { Disabled, Entity, Roles } from 'beanpath';
import { describe, expect, test, vi } from 'vitest';
import { browserStore, startServer } from '../../server/fixtures/test-server.ts';
import { openScreen, startApp } from '../fixtures/headless.ts';

class Box {
  fragile = false;
  padding?: string;

  hidePadding() {
    return !this.fragile;
  }
}

@Entity()
class Parcel {
  id?: number;
  name = '';
  byPost = false;
  abroad = false;
  address?: string;
  country?: string;
  sealed = false;
  box = new Box();
  boxes: Box[] = [];
  @Disabled() paid = false;
  discount = 0;
  @Roles('boss') margin = 0;

  hideAddress() {
    return !this.byPost;
  }
  hideAbroad() {
    return !this.byPost;
  }
  disableCountry() {
    return !this.abroad;
  }
  disableBox() {
    return this.sealed;
  }
  hideBoxes() {
    return this.sealed;
  }
  disableDiscount() {
    return !this.paid;
  }
}

const entities = [Parcel];
const seed = () => [Object.assign(new Parcel(), { boxes: [new Box(), new Box()] })];

const places = {
  memory: async () => startApp({ entities, seed }),
  'a server': async () =>
    startApp({ entities, store: browserStore((await startServer({ entities, seed })).server, 'ann') }),
};

/** Each field is filled once it is enabled, which a server may take a moment to say. */
const fill =
  (...steps) =>
  async (form) => {
    for (const [path, value] of steps.flatMap(Object.entries)) {
      await vi.waitFor(() => expect(form.field(path).enabled).toBe(true), { timeout: 20_000 });
      form.enter({ [path]: value });
    }
  };

const cases = {
  hidden: [fill({ byPost: true, address: 'x' }, { byPost: false }), { byPost: false, address: 'x' }],
  'disabled by one that is then hidden': [
    fill(
      { byPost: true, abroad: true },
      { byPost: false, country: 'Peru' },
      { byPost: true, abroad: false },
      { byPost: false },
    ),
    { byPost: false, abroad: false, country: 'Peru' },
  ],
  'hidden within a part that is then disabled': [
    fill({ 'box.fragile': true, 'box.padding': 'straw' }, { 'box.fragile': false, sealed: true }),
    { sealed: true, box: { fragile: false, padding: 'straw' } },
  ],
  'hidden within a new row of a table that is then hidden': [
    async (form) => {
      await form.addRow('boxes', new Box());
      await fill({ 'boxes.0.fragile': true, 'boxes.0.padding': 'straw' }, { 'boxes.0.fragile': false })(form);
      form.enter({ sealed: true });
    },
    {
      sealed: true,
      boxes: expect.arrayContaining([expect.objectContaining({ fragile: false, padding: 'straw' })]),
    },
  ],
  'hidden, and dropped by Cancel': [
    async (form) => {
      await fill({ byPost: true, address: 'x' }, { byPost: false })(form);
      form.cancel();
      form.enter({ name: 'Books' });
    },
    { name: 'Books', byPost: false },
  ],
};

describe.each(['new', 'stored'])('in a %s record, a field that is filled and then', (kind) => {
  test.each(Object.keys(cases))('%s is saved on a server as in the browser', async (name) => {
    const [edit, wanted] = cases[name];
    const stored = [];
    for (const start of Object.values(places)) {
      const app = await start();
      const screen = openScreen(app);
      const form = await (kind === 'new' ? screen.openNew('Parcel') : screen.openRecord('Parcel', 1));
      await edit(form);
      expect([await form.save(), form.problem]).toEqual([true, undefined]);
      stored.push(await app.repository(Parcel).get(kind === 'new' ? 2 : 1));
    }
    expect(stored[1]).toMatchObject(wanted);
    expect(JSON.stringify(stored[1])).toBe(JSON.stringify(stored[0]));
  });
});

test.each([
  [{ $earlier: [{ at: ['address'], value: 'x' }] }, 403],
  [
    {
      $earlier: [
        { at: ['paid'], value: true },
        { at: ['discount'], value: 50 },
        { at: ['paid'], value: false },
      ],
      discount: 50,
    },
    403,
  ],
  [{ $earlier: [{ at: ['margin'], value: 1 }], margin: 1 }, 403],
  [{ $earlier: [{ at: ['sealed'], value: true }, { at: ['boxes'] }], boxes: [] }, 403],
  [{ $earlier: [{ at: ['name'], value: 7 }] }, 422],
  [{ $earlier: [{ at: [] }] }, 422],
  [{ $earlier: 'all' }, 422],
])('earlier edits write nothing that a user could not: %j', async (values, status) => {
  const ann = (await startServer({ entities, seed })).as('ann');
  expect((await ann('PATCH /records/Parcel/1', { values })).status).toBe(status);
  expect((await ann('GET /records/Parcel/1')).body.version).toBe(1);
});
