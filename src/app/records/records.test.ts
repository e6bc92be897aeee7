import { Entity } from 'beanpath';
import { describe, expect, test } from 'vitest';
import { onEachBackend } from '../fixtures/backends.ts';
import { make } from '../fixtures/props.ts';
import { withOwnLineEnds } from './line-ends.ts';

@Entity()
class Guide {
  name = '';
}

class Stop {
  town = '';
}

@Entity()
class Tour {
  booked = false;
  stops: Stop[] = [];
  guides: Guide[] = [];
  reserves = new Set<Guide>();

  disableStops() {
    return this.booked && 'Already booked';
  }
}

function seed() {
  const guides = ['Ada', 'Ben'].map((name) => make(Guide, { name }));
  const stops = () => ['Oslo', 'Bergen', 'Bodø'].map((town) => make(Stop, { town }));
  return [...guides, make(Tour, { stops: stops(), guides }), make(Tour, { stops: stops(), booked: true })];
}

describe.each(onEachBackend)('moving rows %s', (_, open) => {
  const domain = { entities: [Tour, Guide], seed };

  test('the order of parts and references is saved, and undone', async () => {
    const { app, screen } = await open(domain);
    async function stored() {
      const { stops, guides } = await app.repository(Tour).get(1);
      return [...stops.map(({ town }) => town), ...guides.map(({ name }) => name)];
    }
    const form = await screen.openRecord('Tour', 1);
    await form.moveRow('stops', 0, 2);
    await form.moveRow('guides', 1, 0);
    form.enter({ 'stops.2.town': 'Moss' });
    await form.save();
    expect(await stored()).toEqual(['Bergen', 'Bodø', 'Moss', 'Ben', 'Ada']);
    await screen.undo();
    expect(await stored()).toEqual(['Oslo', 'Bergen', 'Bodø', 'Ada', 'Ben']);
  });

  test('a set and a disabled table stay as they are', async () => {
    const form = await (await open(domain)).screen.openRecord('Tour', 2);
    expect(await form.moveRow('reserves', 0, 1)).toBe(false);
    await form.moveRow('stops', 0, 2);
    expect(form.isDirty).toBe(false);
  });
});

test.each([
  ['a\r\nb\r\n', 'a\nbc\n', 'a\r\nbc\r\n'],
  ['a\r\nb\nc\rd', 'a\nB\nc\nd', 'a\r\nB\nc\rd'],
  ['a\r\nb\nc', 'ab\nc', 'ab\nc'],
  ['a\r\nb', 'a\n\n\nb', 'a\r\n\r\n\r\nb'],
  ['a\nb', 'a\nb\nc', 'a\nb\nc'],
  ['a\r\nb', '', ''],
])('%j, edited to %j, becomes %j', (before, edited, expected) => {
  expect(withOwnLineEnds(edited, before, before)).toBe(expected);
});

test('a text that was emptied and written anew ends its lines as the stored one', () => {
  expect(withOwnLineEnds('x\n', 'x', 'a\r\nb')).toBe('x\r\n');
});
