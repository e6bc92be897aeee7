import { Refusal } from '../../model/text/language.ts';
import { ask, fieldFor } from '../forms/ask-values.ts';
import { type Remembered, remembered } from '../runtime/remembered.ts';
import { paramsOf, criteriaOf } from './list-criteria.ts';
import type { Layout, ListPageModel } from './list-page-model.ts';

/** A search, sort, filters and columns under a name. */
export interface SavedView {
  name: string;
  params: string;
  layout: Layout;
}

const kept = ({ screen, entity }: ListPageModel): Remembered<SavedView[]> =>
  remembered(screen.runtime, 'views', entity.name);

export const savedViews = (page: ListPageModel): SavedView[] => kept(page).read() ?? [];

export const removeView = (page: ListPageModel, name: string): void =>
  kept(page).write(savedViews(page).filter((view) => view.name !== name));

export function openView(page: ListPageModel, { params, layout }: SavedView): void {
  page.setLayout(layout);
  page.change(criteriaOf(new URLSearchParams(params), page.entity, page.available, page.screen.runtime));
}

/** Asks for a name, and saves the present view under it. */
export function saveView(page: ListPageModel): void {
  const { screen } = page;
  ask(
    screen,
    {
      title: screen.say('Save this view'),
      confirm: screen.say('Save'),
      fields: [fieldFor('name', { kind: 'string' })],
    },
    (values) => {
      const [name, { view, layout }] = [values.name as string, page.state.getState()];
      kept(page).write([
        ...savedViews(page).filter((other) => other.name !== name),
        { name, params: String(paramsOf(view)), layout },
      ]);
      if (!savedViews(page).some((other) => other.name === name))
        screen.fail(new Refusal('This browser cannot store data.'));
    },
  );
}
