import { type ReactNode, useEffect, useMemo, useState } from 'react';
import { useStore } from 'zustand';
import { availableColumns } from '../../app/list-columns.ts';
import { type ListView, paramsOf, queryOf, viewOf } from '../../app/list-view.ts';
import { RecordList } from '../../app/record-list.ts';
import { routeText } from '../../app/routes.ts';
import type { EntityType } from '../../app/runtime.ts';
import { listTitle } from '../../model/labels.ts';
import { Button } from '../Button.tsx';
import { useScreen, useScreenState } from '../contexts.ts';
import { deferred } from '../deferred.tsx';
import { Icon } from '../Icon.tsx';
import { Link } from '../Link.tsx';
import { Notice } from '../Notice.tsx';
import { PageHeader } from '../shell/PageHeader.tsx';
import { Result } from '../shell/Result.tsx';
import { RecordGrid } from './RecordGrid.tsx';
import { SearchBox } from './SearchBox.tsx';

const StaticActions = deferred(async () => (await import('../form/StaticActions.tsx')).StaticActions);

/** The records of an entity. Search and sort live in the address. */
export function ListPage({ entity }: { entity: EntityType }): ReactNode {
  const screen = useScreen();
  const { say, runtime } = screen;
  const params = useScreenState(({ route }) => route.params);
  const available = useMemo(() => availableColumns(entity, runtime.language), [entity, runtime]);
  const view = useMemo(() => viewOf(params, available), [params, available]);
  const query = useMemo(() => queryOf(view), [view]);
  const [list] = useState(() => new RecordList(screen, entity, query));
  useEffect(() => list.connect(), [list]);
  useEffect(() => list.setQuery(query), [list, query]);
  const total = useStore(list.state, (state) => state.total);

  const change = (changed: Partial<ListView>): void =>
    screen.rename(routeText({ page: entity.name, params: paramsOf({ ...view, ...changed }) }));
  const title = listTitle(entity.shape, runtime.language);
  const create = (
    <Link className="bp-button" data-tone="primary" to={routeText({ page: entity.name, params: 'new' })}>
      <Icon name="plus" />
      {say('New')}
    </Link>
  );
  const empty = view.search ? (
    <Notice
      icon="search"
      title={say('Nothing matches')}
      text={say('Try other words, or look at all records.')}
    >
      <Button onClick={() => change({ search: '' })}>{say('Show all')}</Button>
    </Notice>
  ) : (
    <Notice icon="plus" title={say('No records yet')} text={say('Those you create will be listed here.')} />
  );
  return (
    <>
      <PageHeader
        title={title}
        beside={
          <span className="bp-count" aria-live="polite">
            {total !== undefined && say(total === 1 ? '{count} record' : '{count} records', { count: total })}
          </span>
        }
      >
        {entity.shape.members.some((member) => member.static) && <StaticActions entity={entity} />}
        {create}
      </PageHeader>
      <div className="bp-content bp-fill">
        <Result />
        <section className="bp-card bp-list" part="card">
          <div className="bp-toolbar">
            <SearchBox value={view.search} onChange={(search) => change({ search })} />
          </div>
          <RecordGrid
            list={list}
            label={title}
            available={available}
            sort={view.sort}
            onSort={(sort) => change({ sort })}
            empty={empty}
          />
        </section>
      </div>
    </>
  );
}
