import { type ReactNode, use, useId, useState } from 'react';
import {
  listedEntities,
  type NavigationGroup,
  navigationOf,
  objectPagesOf,
} from '../../app/screen/navigation.ts';
import { routeText } from '../../app/screen/routes.ts';
import { listTitle } from '../../model/elements/labels.ts';
import { useScreen, useScreenState } from '../contexts.ts';
import { Button } from '../controls/Button.tsx';
import { Link } from '../controls/Link.tsx';
import { CustomizationContext } from '../customization.ts';
import { deferred } from '../deferred.tsx';

const Account = deferred(async () => (await import('./Session.tsx')).Account);
const ServiceActions = deferred(async () => (await import('../forms/ServiceActions.tsx')).ServiceActions);
const LongNavigation = deferred(async () => (await import('./LongNavigation.tsx')).LongNavigation);

/** Up to this many lists, all are shown. */
const shortLength = 20;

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
  const itemsOf = ({ entities, services }: NavigationGroup): ReactNode => (
    <ul>
      {entities.map((entity) => item(entity.name, listTitle(entity.shape, runtime.language)))}
      {services.map((service, index) => (
        <ServiceActions key={index} service={service} />
      ))}
    </ul>
  );
  const groups = navigationOf(runtime);
  const before = home && <ul>{item('', say(home.title))}</ul>;
  const after = (
    <ul>
      {[...pages, ...objectPages.filter((each) => each !== home)].map((each) =>
        item(each.name, say(each.title)),
      )}
    </ul>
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
        {groups.flatMap(({ entities }) => entities).length > shortLength ? (
          <LongNavigation
            groups={groups}
            pages={[...pages, ...objectPages]}
            current={page}
            isOpen={isOpen}
            itemsOf={itemsOf}
            before={before}
            after={after}
          />
        ) : (
          <>
            {before}
            {groups.map((group) => (
              <div key={group.title ?? ''}>
                {group.title && <h2>{say(group.title)}</h2>}
                {itemsOf(group)}
              </div>
            ))}
            {after}
          </>
        )}
        {runtime.server && <Account server={runtime.server} />}
      </div>
    </nav>
  );
}
