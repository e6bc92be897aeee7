import { createApp, Entity } from 'beanpath';
import { Admin, Field, useElement, type WidgetProps } from 'beanpath/react';
import { Money } from './money.ts';

@Entity()
class Review {
  stars = 3;
  fee = new Money(0n);
  complaint?: string;
  hideComplaint() {
    return this.stars > 2;
  }
}

function Stars({ element: { value, set, enabled }, control }: WidgetProps<number>) {
  return (
    <input
      type="range"
      min={1}
      max={5}
      {...control}
      disabled={!enabled}
      value={value}
      onChange={(event) => set(event.target.valueAsNumber)}
    />
  );
}

function ReviewLayout() {
  const stars = useElement<number>('stars');
  return (
    <>
      <h2>{'★'.repeat(stars.value)}</h2>
      <Field path="stars" />
      <Field path="complaint" />
      <Field path="fee" />
    </>
  );
}

export const admin = (
  <Admin
    app={createApp({ entities: [Review] })}
    widgets={{ 'Review.stars': Stars }}
    layouts={{ Review: ReviewLayout }}
    pages={[{ name: 'help', title: 'Help', component: () => <p>Ask at the front desk.</p> }]}
  />
);
