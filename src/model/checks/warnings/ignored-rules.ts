/** Utility methods that are never asked. */
import { readGuardName, readUtilityName } from '../../facts/conventions.ts';
import { lineage } from '../../facts/marks.ts';
import { itemType, type Member, type RuleName, type Shape } from '../../facts/shape.ts';
import { allMembers } from '../../rules/roles.ts';
import type { Warn } from '../finding.ts';
import { describeStray, targetsOf } from '../member-errors.ts';
import { type UnseenMethod, unseenMethodsOf } from './unseen-methods.ts';

/** The member that a method would serve by its name. */
function memberServedBy(name: string, shape: Shape): Member | undefined {
  const targets = readUtilityName(name).flatMap(({ rule, target }) => (rule === 'default' ? [] : [target]));
  return allMembers(shape).find((member) => targetsOf(member).some((target) => targets.includes(target)));
}

function fixForUnseen({ name, isPrivate, isStatic }: UnseenMethod, shape: Shape): string | undefined {
  const member = memberServedBy(name, shape);
  const isOfObject =
    /^(validate|title|columnOrder|getColumnOrder)$/.test(name) && (!isStatic || shape.entity);
  const isGuard = shape.entity && readGuardName(name, isStatic);
  const otherwise = 'If it is only a helper, rename it.';
  if (isPrivate)
    return member || isOfObject || isGuard
      ? `A private method is no rule. Make it public. ${otherwise}`
      : undefined;
  // A static helper may stand beside the rule that calls it.
  if (shape.declarations.some((each) => each.name === name && !each.static)) return undefined;
  if (isOfObject || (member && !member.static) || (shape.entity && readGuardName(name, false)))
    return `A static method is no rule of an object. Remove \`static\`. ${otherwise}`;
  return /^(hide|disable)\p{Lu}/u.test(name)
    ? `It names no static action, so it is never asked. ${otherwise}`
    : undefined;
}

/** Why a utility method of a member that exists is never asked. */
function fixForIdle(rule: RuleName, { role, type, marks, writable, name }: Member): string | undefined {
  const isKnown = itemType(type).kind !== 'unknown';
  if (rule === 'choice' && role === 'action')
    return 'An action has no choices. Name its parameter too, as in `getShipCarrierChoice`.';
  if ((rule === 'addTo' || rule === 'removeFrom') && (role === 'action' || (isKnown && type.kind !== 'list')))
    return `\`${name}\` is no list. If this is an action, mark it with @Action().`;
  if (rule === 'columnOrder' && role !== 'action' && isKnown && itemType(type).kind !== 'object')
    return `\`${name}\` has no columns.`;
  if (rule === 'validate' && role === 'property' && (!writable || marks.Disabled || marks.Hidden))
    return `It checks what a user enters, and nobody can enter \`${name}\`. Check the value in \`validate()\`.`;
  return undefined;
}

export function checkRules(shape: Shape, warn: Warn): void {
  for (const method of unseenMethodsOf(shape)) {
    const fix = fixForUnseen(method, shape);
    if (fix) warn('ignored-rule', method, fix);
  }
  for (const member of allMembers(shape)) {
    for (const [rule, method] of Object.entries(member.rules)) {
      const fix = fixForIdle(rule as RuleName, member);
      if (fix) warn('ignored-rule', method, fix);
    }
  }
  if (!shape.entity || !shape.class) return;
  for (const name of ['disableCreate', 'hideCreate']) {
    const isSet = lineage(shape.class).some((level) => Object.hasOwn(level, name));
    if (
      isSet &&
      !shape.declarations.some((each) => each.static && each.name === name) &&
      typeof Reflect.get(shape.class, name) !== 'function'
    )
      warn('ignored-rule', { name }, `Only a method is asked. Write \`static ${name}(user)\`.`);
  }
}

/** For a class that the errors leave out: a service, or the object of a dialog. */
export function checkStrayGuards(shape: Shape, warn: Warn): void {
  for (const stray of shape.strays)
    if (stray.rule === 'hide' || stray.rule === 'disable')
      warn('ignored-rule', stray.method, describeStray(shape, stray));
}
