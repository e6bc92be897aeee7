import { memo, type ReactNode } from 'react';
import { idOf } from '../../app/forms/identity.ts';
import type { Bean } from '../../model/elements/bean.ts';
import { Chart } from '../chart/Chart.tsx';
import { useElementState } from '../form-context.ts';
import { InverseList } from '../forms/RelatedLists.tsx';
import { useOwnWidget } from '../widgets/OwnWidget.tsx';
import { ActionButton } from './ActionButton.tsx';
import { ChildTable } from './ChildTable.tsx';
import { Part } from './Part.tsx';
import { Property } from './Property.tsx';
import { isSection } from './Section.tsx';
import { Tabs } from './Tabs.tsx';

/** Any element, drawn by its kind. `bare` leaves out a section's heading, where a tab gives it already. */
export function AnyElement({ bean, bare }: { bean: Bean; bare?: boolean }): ReactNode {
  const own = useOwnWidget(bean);
  if (bean.kind === 'hidden') return null;
  if (bean.role === 'action') return <ActionButton bean={bean} />;
  if (bean.kind === 'related') return <InverseList bean={bean} bare={bare} />;
  if (bean.member.marks.Chart) return <Chart bean={bean} bare={bare} />;
  if (own && isSection(bean))
    return (
      <div className="bp-card bp-grid" part="card">
        <Property bean={bean} />
      </div>
    );
  if (bean.kind === 'table') return <ChildTable bean={bean} bare={bare} />;
  return bean.isContainer ? <Part bean={bean} bare={bare} Body={Fields} /> : <Property bean={bean} />;
}

/** Neighbouring plain fields share a grid; each part or table stands alone. */
function runsOf(beans: readonly Bean[]): Bean[][] {
  const runs: Bean[][] = [];
  for (const bean of beans) {
    const run = runs.at(-1);
    if (run && !isSection(run[0]!) && !isSection(bean)) run.push(bean);
    else runs.push([bean]);
  }
  return runs;
}

/** The properties of an object, or the parameters of an action. */
export const Fields = memo(function Fields({ of }: { of: Bean }): ReactNode {
  const { children } = useElementState(of);
  const properties = children.filter((child) => child.role !== 'action');
  if (of.kind === 'tabs') return <Tabs of={of} tabs={properties} Panel={AnyElement} />;
  return runsOf(properties).map((run) =>
    isSection(run[0]!) ? (
      <AnyElement key={idOf(run[0]!)} bean={run[0]!} />
    ) : (
      <div key={idOf(run[0]!)} className="bp-card bp-grid" part="card">
        {run.map((bean) => (
          <Property key={bean.name} bean={bean} />
        ))}
      </div>
    ),
  );
});
