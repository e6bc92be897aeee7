import { rootOf } from '../../model/elements/bean-tree.ts';
import { shapeOfObject } from '../../model/facts/class-shape.ts';
import type { MenuService } from '../runtime/menu-services.ts';
import type { Workspace } from '../work/workspace.ts';
import { ObjectDisplay } from './object-display.ts';

/** The actions of a service. */
export function serviceDisplay(service: MenuService, work: Workspace): ObjectDisplay {
  const object = work.scope.resolve(service) as object;
  return new ObjectDisplay(rootOf(shapeOfObject(object), object, work.runtime.language), work);
}
