/** What a user could not have changed must not be reset by putting a new part in the place of its own. */
import { sameStored } from '../../data/records/stored-values.ts';
import type { Bean } from '../../model/elements/bean.ts';
import { shapeOfObject } from '../../model/facts/class-shape.ts';
import { instantiate } from '../../model/facts/instantiate.ts';
import { shapeIn } from '../../model/facts/shape.ts';
import { isWithheld, lacksRole } from '../../model/rules/roles.ts';
import { isDomainObject, itemsOf } from '../../model/values/live-values.ts';
import type { Workspace } from './workspace.ts';

function isInitial({ member: { name, type }, holder }: Bean, { session: { encoder } }: Workspace): boolean {
  const field = { name, type };
  return sameStored(encoder.field(holder!.held!, field), encoder.field(instantiate(holder!.shape!), field));
}

const needsRole = ({ member, tree }: Bean): boolean =>
  !member.marks.Hidden && isWithheld(member, tree.language);

function innerParts(bean: Bean): Bean[] {
  if (bean.isContainer) return bean.held ? [bean] : [];
  if (bean.kind !== 'table' || shapeIn(bean.member.type)!.entity) return [];
  return itemsOf(bean.get())
    .filter(isDomainObject)
    .map((row) => bean.row(row));
}

const storedFields = (part: Bean): Bean[] =>
  part.branch.filter(({ member, holder }) => member.stored && !member.marks.Hidden && holder === part);

/** A field that needs a role counts whatever it holds, since the answer would else tell of its value. */
function isGuarded(bean: Bean, work: Workspace): boolean {
  if (needsRole(bean)) return true;
  return bean.enabled ? innerParts(bean).some((part) => holdsGuarded(part, work)) : !isInitial(bean, work);
}

export function holdsGuarded(part: Bean, work: Workspace): boolean {
  return (
    lacksRole(part.shape!.marks, part.tree.language) ||
    storedFields(part).some((bean) => isGuarded(bean, work))
  );
}

/** Gives a part of another class the guarded values of those fields that both have. */
export function carryGuarded(part: Bean, successor: object, work: Workspace): void {
  const { fields } = shapeOfObject(successor);
  for (const bean of storedFields(part)) {
    const { name, type } = bean.member;
    const isShared = fields.some((field) => field.name === name && field.type.kind === type.kind);
    if (isShared && isGuarded(bean, work) && !isInitial(bean, work))
      Reflect.set(successor, name, Reflect.get(part.held!, name));
  }
}
