import { lineage } from '../../facts/marks.ts';
import type { Declaration, Shape } from '../../facts/shape.ts';
import { allMembers } from '../../rules/roles.ts';
import type { Placed } from '../finding.ts';

/** A method that is neither an element nor a rule, since it is private or static. */
export interface UnseenMethod extends Placed {
  isPrivate: boolean;
  isStatic: boolean;
}

/** Every method that the conventions have made a rule. */
function rulesOf(shape: Shape): Set<Declaration> {
  const members = allMembers(shape).flatMap((member) => [member, ...member.parameters]);
  return new Set([
    ...[shape, ...members].flatMap(({ rules }) => Object.values(rules)),
    ...Object.values(shape.guards).flatMap((guard) => Object.values(guard)),
    ...shape.redirects.flatMap((redirect) => ('method' in redirect ? [redirect.method] : [])),
  ]);
}

const methodsOn = (holder: object): string[] =>
  Object.entries(Object.getOwnPropertyDescriptors(holder))
    .filter(([name, { value, get }]) => name !== 'constructor' && (get || typeof value === 'function'))
    .map(([name]) => name);

/** The undecorated methods that the conventions pass over. Type facts leave out private ones, so the class is asked. */
export function unseenMethodsOf(shape: Shape): UnseenMethod[] {
  const { declarations } = shape;
  const levels = shape.class ? lineage(shape.class) : [];
  const privates = (isStatic: boolean): UnseenMethod[] =>
    levels
      .flatMap((level) => methodsOn(isStatic ? level : (level.prototype as object)))
      .filter((name) => !declarations.some((each) => each.name === name && Boolean(each.static) === isStatic))
      .map((name) => ({ name, isPrivate: true, isStatic }));
  const rules = rulesOf(shape);
  const statics = declarations
    .filter((each) => each.static && !rules.has(each) && Object.keys(each.marks).length === 0)
    .map(({ name, place }) => ({ name, place, isPrivate: false, isStatic: true }));
  return [...privates(false), ...privates(true), ...statics].filter(({ name }) => !name.startsWith('_'));
}
