import { Fragment, type ReactNode, useCallback, useInsertionEffect } from 'react';
import { useStore } from 'zustand';
import { offeredArrangements } from '../../app/arranged/offered.ts';
import type { ListPageModel } from '../../app/lists/list-page-model.ts';
import { Button } from '../controls/Button.tsx';
import { MenuPopup } from '../controls/Menu.tsx';
import { useLoaded } from '../use-loaded.ts';
import { addArrangedStyles } from './arranged-styles.ts';
import { arrangementTitle } from './arrangement-title.ts';

/** The table, and the other layouts that fit the entity. */
export function ArrangementItems({ page }: { page: ListPageModel }): ReactNode {
  useInsertionEffect(addArrangedStyles, []);
  const { screen } = page;
  const present = useStore(page.state, (state) => state.view.arrangement);
  const {
    value: offered = [],
    error,
    loading,
  } = useLoaded(useCallback(() => offeredArrangements(page), [page]));
  if (loading) return null;
  const choices = [
    undefined,
    ...offered.filter(({ kind }) => kind !== 'group'),
    ...offered.filter(({ kind }) => kind === 'group'),
  ];
  return (
    <MenuPopup>
      {choices.map((choice, index) => (
        <Fragment key={index}>
          {choice?.kind === 'group' && choices[index - 1]?.kind !== 'group' && <hr />}
          <Button
            className="bp-arrangement"
            icon="check"
            aria-current={choice?.kind === present?.kind && choice?.column.path === present?.column.path}
            onClick={() => page.change({ arrangement: choice })}
          >
            {arrangementTitle(screen, choice)}
          </Button>
        </Fragment>
      ))}
      {error !== undefined && <p role="alert">{screen.explain(error)}</p>}
    </MenuPopup>
  );
}
