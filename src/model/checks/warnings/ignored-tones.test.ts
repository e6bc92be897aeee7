import { Entity, Property } from 'beanpath';
import { expect, test } from 'vitest';
import { findings } from '../fixtures/findings.ts';

@Entity()
class Deal {
  @Property({ tones: { won: 'success' } }) name = '';
  @Property({ tones: { won: 'success', losst: 'danger', lead: 'blue' } })
  stage: 'lead' | 'won' | 'lost' = 'lead';
}

test('a tone that can never show is reported', async () => {
  expect((await findings(Deal)).map((line) => line.replace(/.*ignored-option: /, ''))).toEqual([
    'Deal.name: `tones` is for an enum or a union of literals. Remove it.',
    'Deal.stage: `tones` names `losst`, which is none of its values. Did you mean `lost`?',
    'Deal.stage: There is no tone `blue`. Write one of success, warning, danger, info.',
  ]);
});
