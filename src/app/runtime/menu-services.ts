import type { ServiceKey } from '../../context/token.ts';
import type { Class } from '../../model/facts/facts.ts';
import { marksOf } from '../../model/facts/marks.ts';
import type { Runtime } from './runtime.ts';

/** A provided class with methods that are marked `@Action()`. */
export interface MenuService {
  key: ServiceKey;
  name?: string;
}

export const hasActions = (type: unknown): boolean =>
  [...marksOf(type as Class).members.values()].some((marks) => marks.Action);

export const serviceName = ({ key, name }: MenuService, { injector }: Runtime): string =>
  injector.nameOf(key, name);

/** The name of an object that is a service in the navigation. */
export function serviceNameOf(object: object, runtime: Runtime): string | undefined {
  const services = runtime.injector.registrations.filter(
    (each) => 'useClass' in each && each.useClass === object.constructor && hasActions(each.useClass),
  );
  const found = services
    .map(({ provide: key, name }) => ({ key, name }))
    .find((service) => services.length === 1 || runtime.injector.root.resolve(service) === object);
  return found && serviceName(found, runtime);
}
