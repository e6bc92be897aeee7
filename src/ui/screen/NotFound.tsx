import { type ReactNode, useEffect } from 'react';
import type { EntityType } from '../../app/runtime/runtime.ts';
import { classTitle, listTitle } from '../../model/elements/labels.ts';
import { useScreen } from '../contexts.ts';
import { Link } from '../controls/Link.tsx';
import { Notice } from '../controls/Notice.tsx';
import { PageHeader } from './PageHeader.tsx';

/** For an address that names no page or, where `entity` is given, none of its records. */
export function NotFound({ entity, name }: { entity?: EntityType; name: string }): ReactNode {
  const screen = useScreen();
  const { say, runtime } = screen;
  const title = entity
    ? say('There is no {entity} “{name}”', { entity: classTitle(entity.shape, runtime.language), name })
    : say('There is no page “{name}”', { name });
  useEffect(
    () => screen.events.emit({ type: 'error', error: new Error(title), message: title }),
    [screen, title],
  );
  return (
    <>
      <PageHeader title={say('Not found')} />
      <Notice
        icon="search"
        title={title}
        text={say('It may have been deleted, or the address may be mistyped.')}
      >
        {screen.router && (
          <Link className="bp-button" to={entity ? screen.locationOf(entity) : '/'}>
            {entity
              ? say('Go to {list}', { list: listTitle(entity.shape, runtime.language) })
              : say('Go to the start')}
          </Link>
        )}
      </Notice>
    </>
  );
}
