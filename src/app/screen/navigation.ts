import type { EntityType } from '../../data/catalog.ts';
import type { Class } from '../../model/facts/facts.ts';
import { marksOf } from '../../model/facts/marks.ts';
import { lacksRole } from '../../model/rules/roles.ts';
import { inWords } from '../../model/text/words.ts';
import { hasActions, type MenuService } from '../runtime/menu-services.ts';
import type { Runtime } from '../runtime/runtime.ts';
import { wiringOf } from '../runtime/wiring.ts';
import type { Workspace } from '../work/workspace.ts';

export interface NavigationGroup {
  /** Undefined for the app's own entities. */
  title: string | undefined;
  entities: EntityType[];
  services: MenuService[];
}

/** A page that shows one object. */
export interface ObjectPage {
  /** Its step in the address. Empty for the home page. */
  name: string;
  title: string;
  load(work: Workspace): Promise<object>;
}

export function navigationOf({ options, modules, catalog, injector, language }: Runtime): NavigationGroup[] {
  const unlisted = new Set(catalog.entities);
  const groups = [{ entities: options.entities, name: undefined, title: undefined }, ...modules].map(
    ({ name, title, entities = [] }) => ({
      title: title ?? (name && inWords(name)),
      entities: entities
        .map((type) => catalog.get(type))
        .filter((entity) => unlisted.delete(entity) && !lacksRole(entity.shape.marks, language)),
      services: injector.registrations
        .filter(
          (each) =>
            each.module === name &&
            'useClass' in each &&
            hasActions(each.useClass) &&
            !lacksRole(marksOf(each.useClass as Class).own, language),
        )
        .map((each) => ({ key: each.provide, name: each.name })),
    }),
  );
  return groups.filter(({ entities, services }) => entities.length + services.length > 0);
}

export function objectPagesOf(runtime: Runtime): ObjectPage[] {
  const { home } = runtime.options;
  const load = async (work: Workspace): Promise<object> => {
    const object = work.scope.run(() => new home!());
    work.adopt(object);
    for (const name of wiringOf(home!).postConstruct)
      await work.scope.run((): unknown =>
        Reflect.apply(Reflect.get(object, name) as () => unknown, object, []),
      );
    return object;
  };
  const pages: ObjectPage[] =
    home && !lacksRole(marksOf(home).own, runtime.language) ? [{ name: '', title: 'Home', load }] : [];
  // Bundlers drop this from a production build.
  if (process.env.NODE_ENV !== 'production') {
    pages.push({
      name: '_diagnostics',
      title: 'Diagnostics',
      load: async () => (await import('../runtime/diagnostics.ts')).diagnosticsOf(runtime),
    });
  }
  return pages;
}

export const listedEntities = (runtime: Runtime): EntityType[] =>
  navigationOf(runtime).flatMap((group) => group.entities);
