import * as classes from './fixtures/data-rules.ts';
import source from './fixtures/data-rules.ts?raw';
import { adminShowcaseOf } from './fixtures/showcase.tsx';

export default { title: 'Rules for the data' };

const showcase = adminShowcaseOf(source);

export const Unique = showcase(() => [new classes.Member()]);
export const Hooks = showcase(() => [new classes.Note()]);
export const DisableEditAndDelete = showcase(() => [new classes.Booking()]);
export const DisableCreate = showcase(() => [new classes.Season()]);
export const Write = showcase(() => [new classes.Currency()]);
export const OnDelete = showcase(() => {
  const project = new classes.Project();
  return [project, Object.assign(new classes.Task(), { project })];
});
