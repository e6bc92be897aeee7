import { rootOf } from '../../model/elements/bean-tree.ts';
import { shapeOfObject } from '../../model/facts/class-shape.ts';
import { fillBlanks } from '../../model/facts/instantiate.ts';
import { entityOf } from '../../model/values/record-key.ts';
import type { Workspace } from '../work/workspace.ts';
import { Draft } from './draft.ts';
import { Form } from './form.ts';

/** A draft for an entity of the app, and a form that writes straight through for any other object. */
export function formFor(object: object, work: Workspace): Form {
  if (typeof object !== 'object' || object === null)
    throw new TypeError(`An object is needed, not ${String(object)}.`);
  if (work.runtime.catalog.find(entityOf(object)?.name ?? '')) return new Draft(object, work);
  work.scope.run(() => fillBlanks(object));
  return new Form(rootOf(shapeOfObject(object), object, work.runtime.language), work);
}
