import { type KeyboardEvent, type ReactNode, useId, useLayoutEffect, useRef, useState } from 'react';
import { findEntries, type NavigationEntry } from '../../app/screen/long-navigation.ts';
import { routeText } from '../../app/screen/routes.ts';
import { useScreen } from '../contexts.ts';
import { Icon } from '../controls/Icon.tsx';
import { Link } from '../controls/Link.tsx';

/** Scrolls a box so that an element in it shows. `scrollIntoView` would move a host's page too. */
export function reveal(element: Element | null | undefined, box: Element, margin = 0): void {
  if (!element) return;
  const [inner, outer] = [element.getBoundingClientRect(), box.getBoundingClientRect()];
  if (inner.top < outer.top) box.scrollTop -= outer.top - inner.top + margin;
  else if (inner.bottom > outer.bottom) box.scrollTop += inner.bottom - outer.bottom + margin;
}

interface NavigationSearchProps {
  entries: readonly NavigationEntry[];
  text: string;
  onChange: (text: string) => void;
}

/** A search box and, while it holds a text, the entries that match. */
export function NavigationSearch({ entries, text, onChange }: NavigationSearchProps): ReactNode {
  const screen = useScreen();
  const { say } = screen;
  const id = useId();
  const list = useRef<HTMLDivElement>(null);
  const [active, setActive] = useState(0);
  const isSearching = text.trim() !== '';
  const found = isSearching ? findEntries(entries, text) : [];
  const chosen = found[active];
  useLayoutEffect(() => reveal(list.current!.children[active], list.current!), [active, text]);
  function type(typed: string): void {
    setActive(0);
    onChange(typed);
  }
  function onKeyDown(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.nativeEvent.isComposing) return;
    if (step && chosen) setActive((active + step + found.length) % found.length);
    else if (event.key === 'Escape' && text) type('');
    else if (event.key !== 'Enter') return;
    else if (chosen) void screen.go(routeText({ page: chosen.name }));
    // Inside a host's form, Enter would submit it.
    event.preventDefault();
  }
  const label = say('Go to a list');
  return (
    <>
      <div className="bp-box" part="input">
        <Icon name="filter" />
        <input
          type="text"
          role="combobox"
          aria-label={label}
          aria-autocomplete="list"
          aria-expanded={found.length > 0}
          aria-controls={id}
          aria-activedescendant={chosen && `${id}-${active}`}
          autoComplete="off"
          spellCheck={false}
          enterKeyHint="go"
          placeholder={label}
          maxLength={200}
          value={text}
          onChange={({ target }) => type(target.value)}
          onKeyDown={onKeyDown}
        />
      </div>
      <div ref={list} id={id} role="listbox" aria-label={label} hidden={found.length === 0}>
        {found.map(({ name, title, group }, index) => (
          <Link
            key={name}
            id={`${id}-${index}`}
            to={routeText({ page: name })}
            role="option"
            tabIndex={-1}
            aria-selected={index === active}
          >
            <span>{title}</span> {group && <small>{group}</small>}
          </Link>
        ))}
      </div>
      <p role="status">{isSearching && found.length === 0 && say('Nothing matches')}</p>
    </>
  );
}
