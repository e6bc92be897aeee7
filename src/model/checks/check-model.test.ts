import { BeanPathRedirect, ColumnOrder, createApp, Entity } from 'beanpath';
import { expect, test, vi } from 'vitest';

async function findings(...entities) {
  vi.spyOn(console, 'error').mockImplementationOnce(() => undefined);
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => undefined);
  const app = createApp({ entities });
  const errors = await app.start().then(
    () => [],
    (error) => error.message.split('\n'),
  );
  const warnings = warn.mock.calls.map(([, text]) => text);
  vi.restoreAllMocks();
  await app.stop();
  return [...errors, ...warnings];
}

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
    lookup = new Map<string, number>();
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
  for (const line of found) expect(line).toMatch(/^src\/model\/checks\/check-model\.test\.ts:\d+: /);
  for (const expected of [
    /error unknown-key: Faulty: .*Did you mean `code`/,
    /error unknown-column: Faulty: .*Did you mean `name`/,
    /error not-constructible: Faulty/,
    /error utility-without-member: Faulty.hideShp: .*Did you mean `hideShip`/,
    /error never-valid: Faulty.validateName/,
    /error redirect-to-nowhere: Faulty.town: .*Did you mean `place.city`/,
    /error unregistered-entity: Faulty.other/,
    /warning private-state: Faulty.#state/,
    /warning no-widget: Faulty.lookup: The type Map<string, number>/,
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
