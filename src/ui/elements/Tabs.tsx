import { type ComponentType, type ReactNode, useId, useState } from 'react';
import type { Bean } from '../../model/elements/bean.ts';
import { useScreen } from '../contexts.ts';
import { moveFocus } from '../controls/tab-keys.ts';
import { useElementState } from '../form-context.ts';
import { useReveal } from './attention.ts';
import { type Grouped, grouped, useVisible } from './groups.ts';
import { isSection } from './Section.tsx';

function Tab({
  bean,
  group,
  id,
  isSelected,
  onSelect,
}: {
  bean: Bean;
  group: string | undefined;
  id: string;
  isSelected: boolean;
  onSelect: () => void;
}): ReactNode {
  const { say } = useScreen();
  const { title } = useElementState(bean);
  return (
    <button
      type="button"
      role="tab"
      part="tab"
      id={`${id}-${bean.name}`}
      aria-selected={isSelected}
      aria-controls={id}
      tabIndex={isSelected ? 0 : -1}
      onClick={onSelect}
      onFocus={onSelect}
    >
      {group ? say(group) : title}
    </button>
  );
}

interface TabsProps {
  of: Bean;
  members: readonly Bean[];
  /** Draws the chosen element or group, which may have tabs again. */
  Panel: ComponentType<Grouped>;
}

/** A tab for each member, and one for all the members of a `@Group`. */
export function Tabs({ of, members, Panel }: TabsProps): ReactNode {
  const id = useId();
  const visible = useVisible(members);
  const tabs = grouped(members).filter((tab) => tab.members.some((bean) => visible.includes(bean)));
  const [chosen, choose] = useState<Bean>();
  useReveal(of, choose);
  const selected = tabs.find((tab) => chosen && tab.members.includes(chosen)) ?? tabs[0];
  if (!selected) return null;
  const first = selected.members[0]!;
  return (
    <div className="bp-card bp-tabs" part="card">
      <div role="tablist" aria-label={of.title} onKeyDown={moveFocus}>
        {tabs.map(({ title, members: [bean] }) => (
          <Tab
            key={bean!.name}
            bean={bean!}
            group={title}
            id={id}
            isSelected={bean === first}
            onSelect={() => choose(bean)}
          />
        ))}
      </div>
      <div
        key={first.name}
        id={id}
        role="tabpanel"
        aria-labelledby={`${id}-${first.name}`}
        className={selected.title || isSection(first) ? undefined : 'bp-grid'}
      >
        <Panel {...selected} />
      </div>
    </div>
  );
}
