import { Entity, Inject, Repositories } from 'beanpath';
import { expect, onTestFinished, test, vi } from 'vitest';
import { findBean } from '../../model/elements/bean-tree.ts';
import { runtimeOf } from '../app.ts';
import { startApp } from '../fixtures/headless.ts';
import { objectPagesOf } from '../screen/navigation.ts';
import { Workspace } from '../work/workspace.ts';
import { formFor } from './form-for.ts';
import { followStoreOnPage } from './refresh.ts';

@Entity()
class Parcel {
  id?: number;
  weight = 1;
}

let asked = 0;

class Home {
  @Inject(Repositories) private repositories!: Repositories;

  get parcels(): Promise<number> {
    asked++;
    return this.repositories.for(Parcel).count();
  }

  get firstWeight(): Promise<number> {
    return this.repositories
      .for(Parcel)
      .get(1)
      .then((parcel) => parcel.weight);
  }
}

test('the home page follows the store, and takes a run of changes together', async () => {
  const app = await startApp({ entities: [Parcel], home: Home, seed: () => [new Parcel()] });
  const [work, parcels] = [new Workspace(runtimeOf(app)), app.repository(Parcel)];
  const form = formFor(await objectPagesOf(work.runtime)[0].load(work), work);
  const beans = ['parcels', 'firstWeight'].map((path) => findBean(form.root, path));
  const stops = [form.connect(), followStoreOnPage(form), ...beans.map((bean) => form.watch(bean, () => {}))];
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => {
    stops.forEach((stop) => stop());
    vi.useRealTimers();
  });
  const shows = (values) =>
    vi.waitFor(() => expect(beans.map((bean) => form.stateOf(bean).value)).toEqual(values), 5000);
  await shows([1, 1]);
  await parcels.save(new Parcel());
  await shows([2, 1]);

  asked = 0;
  for (let count = 0; count < 5; count++) await parcels.save(new Parcel());
  await parcels.save(Object.assign(await parcels.get(1), { weight: 9 }));
  await vi.advanceTimersByTimeAsync(1000);
  await shows([7, 9]);
  // Once for the record that the page holds, and once for the rest.
  expect(asked).toBe(2);
});
