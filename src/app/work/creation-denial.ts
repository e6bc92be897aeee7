import { rootOf } from '../../model/elements/bean-tree.ts';
import type { Shape } from '../../model/facts/shape.ts';
import type { Eventually } from '../../model/rules/eventually.ts';
import { decidedDenial, type Denial } from '../../model/rules/permissions.ts';
import type { Workspace } from './workspace.ts';

/** Why the user may not create such a record. Every list asks, so this stays apart from the code that refuses a write. */
export const creationDenial = (work: Workspace, shape: Shape): Eventually<Denial | undefined> =>
  work.scope.run(() => decidedDenial(rootOf(shape, undefined, work.language), 'create', { user: work.user }));
