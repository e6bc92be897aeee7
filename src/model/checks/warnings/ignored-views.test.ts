import { Entity, Hidden } from 'beanpath';
import { expect, test } from 'vitest';
import { helpDesk } from '../../../app/fixtures/help-desk.ts';
import { findings } from '../fixtures/findings.ts';

@Entity({
  sort: ['-id', 'naem', 'tags', 'shout'],
  views: (user) => ({
    Typo: { filter: { 'boss.nmae': user.name }, sort: 'rank' },
    Far: { sort: 'boss.boss.boss.boss.name' },
    Values: { filter: { state: { not: ['of', null] }, since: { during: 'recently' }, name: { like: 'a' } } },
    Later: user.roles.includes('admin') ? { calendar: 'state', bord: 'state' } : undefined,
  }),
})
class Clerk {
  name = '';
  state: 'on' | 'off' = 'on';
  since = new Date();
  tags: string[] = [];
  boss?: Clerk;
  @Hidden() rank = 0;

  get shout(): string {
    return this.name.toUpperCase();
  }
}

test('what a sort or a view names in vain is reported', async () => {
  const messages = (await findings(Clerk)).map((line) =>
    line.replace(/.*warning ignored-option: Clerk: /, ''),
  );
  expect(messages).toEqual([
    '@Entity sorts by `naem`, which is no field. Did you mean `name`?',
    '@Entity sorts by `tags`, which is no single value.',
    '@Entity sorts by `shout`, but `shout` is computed. Mark it with @Stored().',
    'The view `Typo` sorts by `rank`, but `rank` is never shown.',
    'The view `Typo` filters by `boss.nmae`, which is no field. Did you mean `name`?',
    'The view `Far` sorts by `boss.boss.boss.boss.name`, which leads through more than 3 references.',
    'The view `Values` filters `state` with `of`, which is none of its values.',
    'The view `Values` filters `since` during `recently`. Name days such as today, last30Days or thisMonth.',
    'The view `Values` filters `name` with `like`, which is no test. Use in, not, contains, lt, lte, gt, gte, empty, during.',
    'The view `Later` has no option `bord`. Its options are filter, sort, group, board, calendar, tree.',
    'The view `Later` has a calendar by `state`, but that needs a day or an instant of its own.',
  ]);
});

test('sound sorts and views pass', async () => expect(await findings(...helpDesk.entities)).toEqual([]));

test('an icon that the plugin has not found is reported', async () => {
  @Entity({ icon: 'handshake' })
  class Deal {
    name = '';
  }
  @Entity({ icon: 'handshaek' })
  class Lead {
    name = '';
  }
  expect(await findings(Deal)).toEqual([]);
  expect(await findings(Lead)).toEqual([expect.stringContaining('The icon `handshaek` was not found')]);
});
