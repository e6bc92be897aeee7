import type { Marks } from '../facts/marks.ts';
import { type Member, type Shape, shapeIn } from '../facts/shape.ts';
import type { Language } from '../text/language.ts';

export const lacksRole = ({ Roles: wanted }: Marks, { roles }: Language): boolean =>
  wanted !== undefined && roles !== undefined && !wanted.some((role) => roles.includes(role as string));

/** Whether a member does not exist for a user: it is `@Hidden`, or it or the class of its value asks for a role that they lack. */
export function isWithheld({ marks, role, type }: Member, language: Language): boolean {
  if (marks.Hidden) return true;
  return (
    language.roles !== undefined &&
    (lacksRole(marks, language) || (role !== 'action' && lacksRole(shapeIn(type)?.marks ?? {}, language)))
  );
}

/** A shape's members, with those that stand in for a nested one. */
export const allMembers = (shape: Shape): Member[] => [
  ...shape.members,
  ...shape.redirects.flatMap((redirect) => ('member' in redirect ? [redirect.member] : [])),
];
