import type { ListColumn } from '../lists/list-columns.ts';
import type { ListPageModel } from '../lists/list-page-model.ts';
import type { Screen } from '../screen/screen.ts';

/** One value for each column of each list. It outlasts a visit to a record, so that the user finds all as they left it. */
export function keptFor<T>(create: () => T): (page: ListPageModel, column: ListColumn) => T {
  const screens = new WeakMap<Screen, Map<string, T>>();
  return ({ screen, entity }, { path }) => {
    const values = screens.get(screen) ?? new Map<string, T>();
    const name = `${entity.name}.${path}`;
    screens.set(screen, values);
    if (!values.has(name)) values.set(name, create());
    return values.get(name)!;
  };
}
