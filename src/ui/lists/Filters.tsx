import { type ReactNode, useCallback } from 'react';
import { type Filter, isFilterable } from '../../app/lists/list-criteria.ts';
import { editFilter, fieldsFor, filterText, setFilter } from '../../app/lists/list-filters.ts';
import type { ListPageModel } from '../../app/lists/list-page-model.ts';
import { Button } from '../controls/Button.tsx';
import { useLoaded } from '../use-loaded.ts';

export function FilterItems({ page }: { page: ListPageModel }): ReactNode {
  return page.available
    .filter(({ bean }) => isFilterable(bean) && fieldsFor(bean, page.screen.runtime.store).length > 0)
    .map(({ path, title, bean }) => (
      <Button key={path} onClick={() => void editFilter(page, bean, title).catch(page.screen.fail)}>
        {title}
      </Button>
    ));
}

function FilterChip({ page, filter }: { page: ListPageModel; filter: Filter }): ReactNode {
  const { screen } = page;
  const { bean } = filter;
  const title = page.available.find(({ path }) => path === bean.path)?.title ?? bean.title;
  const { value: text } = useLoaded(useCallback(() => filterText(screen, filter), [screen, filter]));
  return (
    <span className="bp-badge bp-chip bp-filter">
      <button type="button" onClick={() => void editFilter(page, bean, title).catch(screen.fail)}>
        {title}: <b>{text ?? '…'}</b>
      </button>
      <Button
        tone="quiet"
        icon="close"
        label={screen.say('Remove the filter on {name}', { name: title })}
        onClick={() => setFilter(page, bean)}
      />
    </span>
  );
}

export function FilterChips({
  page,
  filters,
}: {
  page: ListPageModel;
  filters: readonly Filter[];
}): ReactNode {
  return filters.map((filter) => <FilterChip key={filter.bean.path} page={page} filter={filter} />);
}
