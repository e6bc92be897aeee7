import { type ReactNode, use, useId, useState } from 'react';
import { listedEntities, navigationOf, objectPagesOf } from '../../app/screen/navigation.ts';
import { routeText } from '../../app/screen/routes.ts';
import { listTitle } from '../../model/elements/labels.ts';
import { useScreen, useScreenState } from '../contexts.ts';
import { Button } from '../controls/Button.tsx';
import { Link } from '../controls/Link.tsx';
import { CustomizationContext } from '../customization.ts';
import { deferred } from '../deferred.tsx';

const Account = deferred(async () => (await import('./Session.tsx')).Account);
const ServiceActions = deferred(async () => (await import('../forms/ServiceActions.tsx')).ServiceActions);

/** The side navigation. In a narrow frame it folds into a bar with a menu button. */
export function Navigation(): ReactNode {
  const screen = useScreen();
  const { say, runtime } = screen;
  const objectPages = objectPagesOf(runtime);
  const home = objectPages.find(({ name }) => name === '');
  const page = useScreenState(({ route }) => route.page) || (home ?? listedEntities(runtime)[0])?.name;
  const visit = useScreenState((state) => state.visit);
  const [openedAt, setOpenedAt] = useState<number>();
  const isOpen = openedAt === visit;
  const id = useId();
  const { pages = [] } = use(CustomizationContext);
  const title = say(runtime.title);
  const item = (name: string, text: string): ReactNode => (
    <li key={name}>
      <Link to={routeText({ page: name })} aria-current={name === page ? 'page' : undefined}>
        {text}
      </Link>
    </li>
  );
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
        <Button
          className="bp-find"
          icon="search"
          aria-keyshortcuts="Control+K Meta+K"
          onClick={() => screen.open({ type: 'palette' })}
        >
          {say('Find')}
          <kbd aria-hidden="true">{say('Ctrl K')}</kbd>
        </Button>
        {home && <ul>{item('', say(home.title))}</ul>}
        {navigationOf(runtime).map((group) => (
          <div key={group.title ?? ''}>
            {group.title && <h2>{say(group.title)}</h2>}
            <ul>
              {group.entities.map((entity) => item(entity.name, listTitle(entity.shape, runtime.language)))}
              {group.services.map((service, index) => (
                <ServiceActions key={index} service={service} />
              ))}
            </ul>
          </div>
        ))}
        <ul>
          {[...pages, ...objectPages.filter((each) => each !== home)].map((each) =>
            item(each.name, say(each.title)),
          )}
        </ul>
        {runtime.server && <Account server={runtime.server} />}
      </div>
    </nav>
  );
}
