import type { ReactNode } from 'react';
import { useStore } from 'zustand';
import type { ListPageModel } from '../../app/lists/list-page-model.ts';
import { openView, removeView, saveView } from '../../app/lists/saved-views.ts';
import { Button } from '../controls/Button.tsx';
import { MenuPopup } from '../controls/Menu.tsx';

export function ViewItems({ page }: { page: ListPageModel }): ReactNode {
  const { say } = page.screen;
  const saved = useStore(page.state, (state) => state.saved);
  return (
    <MenuPopup>
      <Button
        onClick={() => openView(page, { name: '', params: page.declared[0]?.params ?? '', layout: {} })}
      >
        {say('Default view')}
      </Button>
      {saved.map((view) => (
        <div key={view.name} className="bp-menu-row">
          <Button onClick={() => openView(page, view)}>{view.name}</Button>
          <Button
            tone="quiet"
            icon="close"
            label={say('Remove {name}', { name: view.name })}
            onClick={() => removeView(page, view.name)}
          />
        </div>
      ))}
      <hr />
      <Button icon="plus" onClick={() => saveView(page)}>
        {say('Save this view')}
      </Button>
    </MenuPopup>
  );
}
