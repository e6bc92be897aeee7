import { memo, type ReactNode, useMemo } from 'react';
import { idOf } from '../../app/forms/identity.ts';
import type { Bean } from '../../model/elements/bean.ts';
import { Chart } from '../chart/Chart.tsx';
import { useScreen } from '../contexts.ts';
import { useElementState } from '../form-context.ts';
import { InverseList } from '../forms/RelatedLists.tsx';
import { useOwnWidget } from '../widgets/OwnWidget.tsx';
import { ActionButton } from './ActionButton.tsx';
import { ChildTable } from './ChildTable.tsx';
import { type Grouped, grouped, useVisible } from './groups.ts';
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

/** Neighbouring plain fields share a grid; each part, table or group stands alone. */
function runsOf(groups: readonly Grouped[]): Grouped[] {
  const isPlain = ({ title, members }: Grouped): boolean => !title && !isSection(members[0]!);
  const runs: Grouped[] = [];
  for (const group of groups) {
    const run = runs.at(-1);
    if (run && isPlain(run) && isPlain(group)) run.members.push(...group.members);
    else runs.push({ ...group, members: [...group.members] });
  }
  return runs;
}

function drawRun({ title, members }: Grouped): ReactNode {
  const key = idOf(members[0]!);
  if (title) return <GroupSection key={key} title={title} members={members} />;
  if (isSection(members[0]!)) return <AnyElement key={key} bean={members[0]!} />;
  return (
    <div key={key} className="bp-card bp-grid" part="card">
      {members.map((bean) => (
        <Property key={bean.name} bean={bean} />
      ))}
    </div>
  );
}

const drawMembers = (members: readonly Bean[]): ReactNode =>
  runsOf(members.map((bean) => ({ members: [bean] }))).map(drawRun);

/** The members of a `@Group`, under its title. It goes when the last of them is hidden. */
function GroupSection({ title, members }: Required<Grouped>): ReactNode {
  const { say } = useScreen();
  if (useVisible(members).length === 0) return null;
  return (
    <div role="group" aria-label={say(title)} className="bp-card bp-section" part="card">
      <div className="bp-section-head">
        <h2>{say(title)}</h2>
      </div>
      {drawMembers(members)}
    </div>
  );
}

const TabPanel = ({ title, members }: Grouped): ReactNode =>
  title ? drawMembers(members) : <AnyElement bean={members[0]!} bare />;

/** The properties of an object, or the parameters of an action. `without` is one that is shown elsewhere. */
export const Fields = memo(function Fields({ of, without }: { of: Bean; without?: Bean }): ReactNode {
  const { children } = useElementState(of);
  const properties = useMemo(
    () => children.filter((child) => child.role !== 'action' && child !== without),
    [children, without],
  );
  const runs = useMemo(() => runsOf(grouped(properties)), [properties]);
  return of.kind === 'tabs' ? <Tabs of={of} members={properties} Panel={TabPanel} /> : runs.map(drawRun);
});
