import { rootOf } from '../model/bean-tree.ts';
import { shapeOfObject } from '../model/class-shape.ts';
import { Form } from './form.ts';
import type { MenuService } from './navigation.ts';
import type { Workspace } from './workspace.ts';

/** The form that holds the actions of a service. */
export function serviceForm(service: MenuService, work: Workspace): Form {
  const object = work.scope.resolve(service) as object;
  return new Form(rootOf(shapeOfObject(object), object, work.runtime.language), work);
}
