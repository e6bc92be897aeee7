import { rootOf } from '../model/bean-tree.ts';
import { shapeOfObject } from '../model/class-shape.ts';
import type { MenuService } from './navigation.ts';
import { View } from './view.ts';
import type { Workspace } from './workspace.ts';

/** The actions of a service. */
export function serviceView(service: MenuService, work: Workspace): View {
  const object = work.scope.resolve(service) as object;
  return new View(rootOf(shapeOfObject(object), object, work.runtime.language), work);
}
