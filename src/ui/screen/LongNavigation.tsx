import { type ReactNode, useEffect, useInsertionEffect, useLayoutEffect, useRef, useState } from 'react';
import { type NavigationEntry, openGroups } from '../../app/screen/long-navigation.ts';
import type { NavigationGroup } from '../../app/screen/navigation.ts';
import { listTitle } from '../../model/elements/labels.ts';
import { useScreen, useScreenState } from '../contexts.ts';
import { Icon } from '../controls/Icon.tsx';
import { NavigationSearch, reveal } from './NavigationSearch.tsx';
import { addStyles } from './styles.ts';
import styles from '../styles/long-navigation.css?inline';

interface LongNavigationProps {
  groups: readonly NavigationGroup[];
  /** The pages that are no lists. */
  pages: readonly NavigationEntry[];
  /** The name of the present page. */
  current: string | undefined;
  /** In a narrow frame, whether the menu is open. */
  isOpen: boolean;
  itemsOf: (group: NavigationGroup) => ReactNode;
  /** What stands above and below the groups. */
  before: ReactNode;
  after: ReactNode;
}

/** The groups of an app with many lists. They fold, and a search box stands above them. */
export function LongNavigation({
  groups,
  pages,
  current,
  isOpen,
  itemsOf,
  before,
  after,
}: LongNavigationProps): ReactNode {
  useInsertionEffect(() => addStyles(styles), []);
  const { say, runtime } = useScreen();
  const visit = useScreenState((state) => state.visit);
  const [text, setText] = useState('');
  const [kept] = useState(() => openGroups(runtime));
  // A group that is the only one starts open.
  const [open, setOpen] = useState(
    () => kept.read() ?? (groups.length === 1 ? [groups[0]!.title ?? ''] : []),
  );
  useEffect(() => kept.write(open), [kept, open]);

  const [seenVisit, setSeenVisit] = useState<number>();
  if (seenVisit !== visit) {
    const title = groups.find(({ entities }) => entities.some(({ name }) => name === current))?.title;
    if (title && !open.includes(title)) setOpen([...open, title]);
    setText('');
    setSeenVisit(visit);
  }

  const isSearching = text.trim() !== '';
  const scroller = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const box = scroller.current!;
    reveal(box.querySelector('[aria-current]'), box, box.clientHeight / 3);
  }, [visit, isOpen, isSearching]);

  const entries = groups.flatMap(({ title, entities }) =>
    entities.map(({ name, shape }) => ({
      name,
      title: listTitle(shape, runtime.language),
      group: title && say(title),
    })),
  );
  const toggle = (title: string): void =>
    setOpen(open.includes(title) ? open.filter((each) => each !== title) : [...open, title]);
  return (
    <div className="bp-long-nav">
      <NavigationSearch
        entries={[...entries, ...pages.map(({ name, title }) => ({ name, title: say(title) }))]}
        text={text}
        onChange={setText}
      />
      <div ref={scroller} className="bp-nav-groups" hidden={isSearching}>
        {before}
        {groups.map((group, index) => {
          const { title } = group;
          const isShown = !title || open.includes(title);
          return (
            <div key={index}>
              {title && (
                <h2>
                  <button type="button" aria-expanded={isShown} onClick={() => toggle(title)}>
                    <span>{say(title)}</span>
                    <Icon name="down" />
                  </button>
                </h2>
              )}
              {isShown && itemsOf(group)}
            </div>
          );
        })}
        {after}
      </div>
    </div>
  );
}
