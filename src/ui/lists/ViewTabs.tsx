import { type ReactNode, useEffect, useInsertionEffect, useRef, useState } from 'react';
import { useStore } from 'zustand';
import type { NamedView } from '../../app/lists/list-criteria.ts';
import type { ListPageModel } from '../../app/lists/list-page-model.ts';
import { openView, viewTabs } from '../../app/lists/saved-views.ts';
import { moveFocus } from '../controls/tab-keys.ts';
import { addFormStyles } from '../forms/form-styles.ts';

export function ViewTabs({ page }: { page: ListPageModel }): ReactNode {
  useInsertionEffect(addFormStyles, []);
  useStore(page.state);
  const [chosen, choose] = useState<NamedView>();
  const tabs = viewTabs(page, chosen);
  const reachable = tabs.find(({ isSelected }) => isSelected) ?? tabs[0];
  const bar = useRef<HTMLDivElement>(null);
  const place = tabs.indexOf(reachable!);
  useEffect(() => {
    // Unlike scrollIntoView, this leaves a host page where it is.
    const [all, own] = [bar.current!, bar.current!.children[place]!].map((each) =>
      each.getBoundingClientRect(),
    );
    bar.current!.scrollBy(Math.max(0, own!.right - all!.right) + Math.min(0, own!.left - all!.left), 0);
  }, [place]);
  return (
    <div className="bp-tabs">
      <div ref={bar} role="tablist" aria-label={page.screen.say('Views')} onKeyDown={moveFocus}>
        {tabs.map((tab, index) => (
          <button
            key={index}
            type="button"
            role="tab"
            part="tab"
            aria-selected={tab.isSelected}
            tabIndex={tab === reachable ? 0 : -1}
            onClick={() => {
              choose(tab.view);
              openView(page, tab.view);
            }}
          >
            {tab.title}
          </button>
        ))}
      </div>
    </div>
  );
}
