import { findBean, rootOf } from '../elements/bean-tree.ts';
import { ColumnOrder } from '../facts/decorators.ts';
import { argumentsOf } from '../facts/marks.ts';
import { type Member, type Shape, shapeIn, type Stray } from '../facts/shape.ts';
import { allMembers } from '../rules/roles.ts';
import { closest, didYouMean, lowerFirst, upperFirst } from '../text/words.ts';
import type { Report } from './finding.ts';

/** A member and its parameters, as they stand in the names of their utility methods. */
export const targetsOf = ({ name, parameters }: Member): string[] => [
  upperFirst(name),
  ...parameters.map((parameter) => upperFirst(name) + upperFirst(parameter.name)),
];

/** The guard that a `hide` or `disable` method with one of these targets is meant to be. */
function guardFor({ rule, target }: Stray): string | undefined {
  if (rule !== 'hide' && rule !== 'disable') return undefined;
  if (/^(Create|New|Add|Insert)$/.test(target)) return `static ${rule}Create(user)`;
  if (/^(Edit|Editing|Update|Save)$/.test(target)) return `${rule}Edit()`;
  return /^(Delete|Deletion|Remove)$/.test(target) ? `${rule}Delete()` : undefined;
}

function fixFor(shape: Shape, stray: Stray): string {
  const { method, target } = stray;
  const guard = guardFor(stray);
  if (guard) return `To guard records, write \`${guard}\`${shape.entity ? '' : ' on the entity'}.`;
  const match = closest(target, shape.members.flatMap(targetsOf));
  if (match === target) return 'That of a static action must be static too.';
  return match
    ? `Did you mean \`${method.name.replace(target, match)}\`?`
    : 'Make it private, or mark it with @Action() or @Property().';
}

export const describeStray = (shape: Shape, stray: Stray): string =>
  `There is no member \`${lowerFirst(stray.target)}\`. ${fixFor(shape, stray)}`;

function checkColumns(holder: Shape | Member, of: Shape | undefined, report: Report): void {
  const known = of?.members.map((member) => member.name) ?? [];
  for (const name of argumentsOf(holder.marks, ColumnOrder) ?? []) {
    if (!of || known.includes(name)) continue;
    report(
      'unknown-column',
      'role' in holder ? holder : undefined,
      `The column order names \`${name}\`, which ${of.name} lacks.${didYouMean(name, known)}`,
    );
  }
}

function checkRedirects(shape: Shape, report: Report): void {
  for (const redirect of shape.redirects) {
    const root = rootOf(shape);
    if (findBean(root, redirect.path)) continue;
    const near = findBean(root, redirect.path.split('.').slice(0, -1).join('.'))?.branch ?? [];
    const hint = didYouMean(
      redirect.path,
      near.map((bean) => bean.path),
    );
    const at = 'member' in redirect ? redirect.member : redirect.method;
    report('redirect-to-nowhere', at, `There is no element \`${redirect.path}\`.${hint}`);
  }
}

/** Checks that utility methods, column orders and redirects lead to members, and that validators can pass. */
export function checkMembers(shape: Shape, report: Report): void {
  const members = allMembers(shape);
  for (const stray of shape.strays)
    report('utility-without-member', stray.method, describeStray(shape, stray));
  for (const { rules } of [shape, ...members, ...members.flatMap((member) => member.parameters)]) {
    if (!rules.validate?.neverValid) continue;
    report(
      'never-valid',
      rules.validate,
      "It returns `false` or a message, and both mean invalid. Write `return isValid || 'Message'`.",
    );
  }
  checkColumns(shape, shape, report);
  for (const member of members)
    if (member.marks.ColumnOrder) checkColumns(member, shapeIn(member.type), report);
  checkRedirects(shape, report);
}
