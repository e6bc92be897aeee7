import { Category, Deal } from './fixtures/boards.ts';
import source from './fixtures/boards.ts?raw';
import { adminShowcaseOf } from './fixtures/showcase.tsx';

export default { title: 'Boards and trees' };

const showcase = adminShowcaseOf(source);

const deal = (name: string, stage: Deal['stage'], amount: number): Deal =>
  Object.assign(new Deal(), { name, stage, amount });
const category = (name: string, parent?: Category): Category =>
  Object.assign(new Category(), { name, parent });

export const Board = showcase(() => [
  deal('Harbour kiosk', 'lead', 0),
  deal('Station café', 'lead', 1200),
  deal('Museum shop', 'offer', 4800),
  deal('Town library', 'won', 2500),
]);
export const Tree = showcase(() => {
  const drinks = category('Drinks');
  const tea = category('Tea', drinks);
  return [drinks, tea, category('Green tea', tea), category('Coffee', drinks), category('Cups')];
});
