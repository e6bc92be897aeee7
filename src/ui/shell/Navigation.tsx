import { type ReactNode, useId, useState } from 'react';
import { listTitle } from '../../model/labels.ts';
import { Button } from '../Button.tsx';
import { useScreen, useScreenState } from '../contexts.ts';
import { Link } from '../Link.tsx';

/** The side navigation. In a narrow frame it folds into a bar with a menu button. */
export function Navigation(): ReactNode {
  const screen = useScreen();
  const { say, runtime } = screen;
  const { entities } = runtime.catalog;
  const page = useScreenState(({ route }) => route.page) || entities[0]?.name;
  const visit = useScreenState((state) => state.visit);
  const [openedAt, setOpenedAt] = useState<number>();
  const isOpen = openedAt === visit;
  const id = useId();
  const title = say(runtime.title);
  return (
    <nav className="bp-nav" part="navigation" aria-label={title} data-open={isOpen}>
      <div className="bp-brand">
        <span className="bp-logo" aria-hidden="true">
          {Array.from(title)[0]}
        </span>
        <span>{title}</span>
        <Button
          tone="quiet"
          icon={isOpen ? 'close' : 'menu'}
          label={say('Menu')}
          aria-expanded={isOpen}
          aria-controls={id}
          onClick={() => setOpenedAt(isOpen ? undefined : visit)}
        />
      </div>
      <div id={id} className="bp-nav-body">
        <ul>
          {entities.map((entity) => (
            <li key={entity.name}>
              <Link to={screen.locationOf(entity)} aria-current={entity.name === page ? 'page' : undefined}>
                {listTitle(entity.shape, runtime.language)}
              </Link>
            </li>
          ))}
        </ul>
      </div>
    </nav>
  );
}
