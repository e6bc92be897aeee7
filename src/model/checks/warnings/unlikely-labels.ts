import { labelMembers } from '../../elements/labels.ts';
import type { Shape } from '../../facts/shape.ts';
import type { Warn } from '../finding.ts';

function hasOwnToString({ class: type }: Shape): boolean {
  return type !== undefined && (type.prototype as object).toString !== Object.prototype.toString;
}

/** Records whose label is probably not the one that their class means them to have. */
export function checkLabel(shape: Shape, warn: Warn): void {
  if (!shape.entity || shape.rules.title) return;
  const [first, second] = labelMembers(shape);
  const isMeant = first?.marks.Property?.length === 0;
  if (
    first?.name === 'title' &&
    !isMeant &&
    (first.type.optional || first.type.nullable) &&
    second?.name === 'name'
  )
    warn(
      'unlikely-label',
      first,
      'Where it is filled in, it labels the record in place of `name`. If it is a job title or the like, rename it, with a migration. If it is the label, mark it with @Property().',
    );
  else if (hasOwnToString(shape) && first?.name !== 'title')
    warn(
      'unlikely-label',
      { name: 'toString' },
      `It does not label the record; ${first ? `\`${first.name}\`` : 'its key'} does. To use it, write \`title() { return this.toString(); }\`.`,
    );
}
