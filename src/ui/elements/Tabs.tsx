import {
  type ComponentType,
  type ReactNode,
  useCallback,
  useId,
  useState,
  useSyncExternalStore,
} from 'react';
import type { Bean } from '../../model/elements/bean.ts';
import { moveFocus } from '../controls/tab-keys.ts';
import { useElementState, useForm } from '../form-context.ts';
import { useReveal } from './attention.ts';
import { isSection } from './Section.tsx';

function Tab({
  bean,
  id,
  isSelected,
  onSelect,
}: {
  bean: Bean;
  id: string;
  isSelected: boolean;
  onSelect: () => void;
}): ReactNode {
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
      {title}
    </button>
  );
}

/** The tabs that are visible just now. */
function useVisible(tabs: readonly Bean[]): Bean[] {
  const form = useForm();
  const watch = useCallback(
    (listener: () => void) => {
      const stops = tabs.map((tab) => form.watch(tab, listener));
      return () => stops.forEach((stop) => stop());
    },
    [form, tabs],
  );
  const read = (): string =>
    tabs.map((tab) => Number(form.stateOf(tab).visible || Boolean(form.stateOf(tab).failure))).join('');
  const flags = useSyncExternalStore(watch, read, read);
  return tabs.filter((_, index) => flags[index] === '1');
}

interface TabsProps {
  of: Bean;
  tabs: readonly Bean[];
  /** Draws the chosen element, which may have tabs again. */
  Panel: ComponentType<{ bean: Bean; bare?: boolean }>;
}

export function Tabs({ of, tabs, Panel }: TabsProps): ReactNode {
  const id = useId();
  const visible = useVisible(tabs);
  const [chosen, choose] = useState<Bean>();
  useReveal(of, choose);
  const selected = visible.find((tab) => tab === chosen) ?? visible[0];
  if (!selected) return null;
  return (
    <div className="bp-card bp-tabs" part="card">
      <div role="tablist" aria-label={of.title} onKeyDown={moveFocus}>
        {visible.map((tab) => (
          <Tab key={tab.name} bean={tab} id={id} isSelected={tab === selected} onSelect={() => choose(tab)} />
        ))}
      </div>
      <div
        key={selected.name}
        id={id}
        role="tabpanel"
        aria-labelledby={`${id}-${selected.name}`}
        className={isSection(selected) ? undefined : 'bp-grid'}
      >
        <Panel bean={selected} bare />
      </div>
    </div>
  );
}
