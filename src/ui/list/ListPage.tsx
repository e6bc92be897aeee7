import { type ReactNode, useEffect, useState } from 'react';
import { useStore } from 'zustand';
import { ListPageModel } from '../../app/list-page.ts';
import { routeText } from '../../app/routes.ts';
import type { EntityType } from '../../app/runtime.ts';
import { listTitle } from '../../model/labels.ts';
import { useScreen } from '../contexts.ts';
import { deferred } from '../deferred.tsx';
import { Icon } from '../Icon.tsx';
import { Link } from '../Link.tsx';
import { PageHeader } from '../shell/PageHeader.tsx';
import { Result } from '../shell/Result.tsx';
import { ListToolbar } from './ListToolbar.tsx';
import { RecordGrid } from './RecordGrid.tsx';

const StaticActions = deferred(async () => (await import('../form/StaticActions.tsx')).StaticActions);

/** The records of an entity. Search, sort and filters live in the address. */
export function ListPage({ entity }: { entity: EntityType }): ReactNode {
  const screen = useScreen();
  const { say, runtime } = screen;
  const [page] = useState(() => new ListPageModel(screen, entity));
  useEffect(() => page.connect(), [page]);
  const total = useStore(page.records.state, (state) => state.total);
  const title = listTitle(entity.shape, runtime.language);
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
        <Link className="bp-button" data-tone="primary" to={routeText({ page: entity.name, params: 'new' })}>
          <Icon name="plus" />
          {say('New')}
        </Link>
      </PageHeader>
      <div className="bp-content">
        <Result />
        <section className="bp-card bp-list" part="card">
          <ListToolbar page={page} />
          <RecordGrid page={page} label={title} />
        </section>
      </div>
    </>
  );
}
