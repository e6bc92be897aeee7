import type { ReactNode } from 'react';
import { useScreen } from '../contexts.ts';
import { Icon } from '../controls/Icon.tsx';

export function SearchBox({
  value,
  onChange,
}: {
  value: string;
  onChange: (text: string) => void;
}): ReactNode {
  const { say } = useScreen();
  return (
    <div className="bp-box bp-search" part="input">
      <Icon name="search" />
      <input
        type="search"
        aria-label={say('Search')}
        placeholder={say('Search')}
        maxLength={200}
        value={value}
        onChange={(event) => onChange(event.target.value)}
        // Inside a host's form, Enter would submit it.
        onKeyDown={(event) => event.key === 'Enter' && event.preventDefault()}
      />
    </div>
  );
}
