import type { ServiceKey } from '../context/token.ts';
import type { EntityType } from '../data/catalog.ts';
import type { Class } from '../model/facts.ts';
import { marksOf } from '../model/marks.ts';
import { inWords } from '../model/words.ts';
import type { Runtime } from './runtime.ts';
import type { Workspace } from './workspace.ts';

/** A provided class with methods that are marked `@Action()`. */
export interface MenuService {
  key: ServiceKey;
  name?: string;
}

export interface NavigationGroup {
  /** Undefined for the app's own entities. */
  title: string | undefined;
  entities: EntityType[];
  services: MenuService[];
}

/** A page that shows one object. */
export interface ObjectPage {
  /** Its step in the address. */
  name: string;
  title: string;
  load(work: Workspace): Promise<object>;
}

const hasActions = (type: unknown): boolean =>
  [...marksOf(type as Class).members.values()].some((marks) => marks.Action);

export function navigationOf({ options, modules, catalog, injector }: Runtime): NavigationGroup[] {
  const unlisted = new Set(catalog.entities);
  const groups = [{ entities: options.entities, name: undefined, title: undefined }, ...modules].map(
    ({ name, title, entities = [] }) => ({
      title: title ?? (name && inWords(name)),
      entities: entities.map((type) => catalog.get(type)).filter((entity) => unlisted.delete(entity)),
      services: injector.registrations
        .filter((each) => each.module === name && 'useClass' in each && hasActions(each.useClass))
        .map((each) => ({ key: each.provide, name: each.name })),
    }),
  );
  return groups.filter(({ entities, services }) => entities.length + services.length > 0);
}

export function objectPagesOf(runtime: Runtime): ObjectPage[] {
  const pages: ObjectPage[] = [];
  // Bundlers drop this from a production build.
  if (process.env.NODE_ENV !== 'production') {
    pages.push({
      name: '_diagnostics',
      title: 'Diagnostics',
      load: async () => (await import('./diagnostics.ts')).diagnosticsOf(runtime),
    });
  }
  return pages;
}
