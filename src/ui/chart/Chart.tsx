import type { ReactNode } from 'react';
import type { Bean } from '../../model/elements/bean.ts';
import { Chart as ChartMark } from '../../model/facts/decorators.ts';
import { shapeIn } from '../../model/facts/shape.ts';
import { deferred } from '../deferred.tsx';
import { Section } from '../elements/Section.tsx';
import { useElementState } from '../form-context.ts';

export const ChartView = deferred(
  async () => (await import('./ChartView.tsx')).ChartView,
  <div className="bp-chart-room" />,
);

/** A property that is marked `@Chart()`. */
export function Chart({ bean, bare }: { bean: Bean; bare?: boolean }): ReactNode {
  const state = useElementState(bean);
  return (
    <Section bean={bean} state={state} bare={bare}>
      <ChartView
        title={state.title}
        data={state.items.length > 0 ? state.items : state.value}
        options={bean.decorator(ChartMark)?.[0]}
        format={bean.member.format}
        item={shapeIn(bean.member.type)}
      />
    </Section>
  );
}
