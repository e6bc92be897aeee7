/** What the user of a workspace may do with a record as a whole. */
import { classTitle } from '../../model/elements/labels.ts';
import { shapeOfObject } from '../../model/facts/class-shape.ts';
import type { Operation } from '../../model/facts/shape.ts';
import { DisabledError } from '../../model/rules/enforce.ts';
import type { Eventually } from '../../model/rules/eventually.ts';
import { decidedDenial, type Denial } from '../../model/rules/permissions.ts';
import { creationDenial } from './creation-denial.ts';
import type { Workspace } from './workspace.ts';

export function denialFor(
  work: Workspace,
  operation: Operation,
  record: object,
): Eventually<Denial | undefined> {
  if (operation === 'create') return creationDenial(work, shapeOfObject(record));
  return work.scope.run(() => decidedDenial(work.rootOf(record), operation));
}

/** The label by which a refusal names a record to a user who may see it. */
export function nameOf(work: Workspace, record: object): string {
  const { session, language } = work;
  const title = classTitle(shapeOfObject(record), language);
  const label = session.labelOf(record, '') || [session.originOf(record)?.key ?? []].flat().join(', ');
  return label.startsWith(title) ? label : `${title} ${label}`.trim();
}

export function refuseIfDenied(denial: Denial | undefined, about?: string): void {
  if (denial) throw new DisabledError('', denial.reason, about);
}

/** Throws unless the user may do to a record what has been done to it. */
export async function requirePermitted(work: Workspace, record: object): Promise<void> {
  const { session } = work;
  const isStored = session.originOf(record) !== undefined;
  const operation = !isStored ? 'create' : session.isRemoved(record) ? 'delete' : 'edit';
  const denial = await denialFor(work, operation, record);
  if (denial && session.isChanged(record))
    refuseIfDenied(denial, isStored ? nameOf(work, record) : undefined);
}
