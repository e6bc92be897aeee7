import { shapeOfClass, subclassesOf } from '../facts/class-shape.ts';
import type { Marks } from '../facts/marks.ts';
import { type Member, type RollupFacts, type Shape, shapeIn } from '../facts/shape.ts';
import type { Language } from '../text/language.ts';

export const lacksRole = ({ Roles: wanted }: Marks, { roles }: Language): boolean =>
  wanted !== undefined && roles !== undefined && !wanted.some((role) => roles.includes(role as string));

/** Whether a member does not exist for a user: it is `@Hidden`, or it or what it shows asks for a role that they lack. */
export function isWithheld({ marks, role, type, inverse, rollup }: Member, language: Language): boolean {
  if (marks.Hidden) return true;
  if (language.roles === undefined) return false;
  if (lacksRole(marks, language)) return true;
  if (inverse) return isOutOfSight(inverse.source(), inverse.path, language);
  if (rollup) return readsWithheld(rollup, language);
  return role !== 'action' && lacksRole(shapeIn(type)?.marks ?? {}, language);
}

/** Whether any step of a path is kept from a user, also by a subclass. */
function isOutOfSight(shape: Shape | undefined, path: string, language: Language): boolean {
  if (!shape || lacksRole(shape.marks, language)) return true;
  const [name, ...rest] = path.split('.');
  const subclasses = (shape.class ? subclassesOf(shape.class) : []).map(shapeOfClass);
  const members = [shape, ...subclasses].flatMap(allMembers).filter((member) => member.name === name);
  if (members.length === 0) return !shape.entity?.key.includes(name!);
  return (
    subclasses.some((each) => !each.entity && lacksRole(each.marks, language)) ||
    members.some(
      (member) =>
        isWithheld(member, language) ||
        (rest.length > 0 && isOutOfSight(shapeIn(member.type), rest.join('.'), language)),
    )
  );
}

/** Whether a rollup would tell a server's user of an entity or field that they may not read. */
export function readsWithheld({ inverse, path, filter }: RollupFacts, language: Language): boolean {
  if (language.roles === undefined) return false;
  if (!inverse || lacksRole(inverse.marks, language)) return true;
  return [inverse.path, path ?? [], Object.keys(filter)]
    .flat()
    .some((each) => isOutOfSight(inverse.source(), each, language));
}

/** A shape's members, with those that stand in for a nested one. */
export const allMembers = (shape: Shape): Member[] => [
  ...shape.members,
  ...shape.redirects.flatMap((redirect) => ('member' in redirect ? [redirect.member] : [])),
];
