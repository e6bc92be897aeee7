/** Hooks, guards, `write` and `onDelete` protect data, so one that would have no effect stops the start. */
import { hookNames } from '../facts/conventions.ts';
import { Entity } from '../facts/decorators.ts';
import { argumentsOf } from '../facts/marks.ts';
import { type Shape, shapeIn } from '../facts/shape.ts';
import type { Report } from './finding.ts';
import { type Marked, markedIn, propertyOptionsIn } from './marked.ts';
import { isBaseOfEntity } from './reach.ts';

function checkHooks(shape: Shape, marked: Marked | undefined, report: Report): void {
  for (const hook of hookNames) {
    if (!(marked ?? shape).marks[hook]) continue;
    const isMethod = marked?.form === 'method' && !marked.static;
    if (isMethod && (shape.entity || isBaseOfEntity(shape))) continue;
    const fix = isMethod ? 'Move it to the entity' : 'Put it on a method that is neither static nor #private';
    report('misplaced-hook', marked, `@${hook} never runs here. ${fix}.`);
  }
}

const isRoles = (roles: unknown): boolean =>
  Array.isArray(roles) && roles.every((role) => typeof role === 'string');

function checkWrite({ marks }: Shape, report: Report): void {
  const write: unknown = argumentsOf(marks, Entity)?.[0]?.write;
  if (write === undefined || isRoles(write)) return;
  const isByWay =
    write?.constructor === Object &&
    Object.entries(write).every(
      ([way, roles]) => /^(create|edit|delete)$/.test(way) && (roles === undefined || isRoles(roles)),
    );
  if (!isByWay)
    report(
      'malformed-write',
      undefined,
      "Give `write` a list of roles, such as ['staff'], or such lists as { create, edit, delete }.",
    );
}

function checkOnDelete(shape: Shape, marked: Marked, report: Report): void {
  const { onDelete } = propertyOptionsIn(marked.marks);
  if (onDelete === undefined) return;
  const refuse = (message: string): void => report('misplaced-on-delete', marked, message);
  const type = marked.static ? undefined : shape.fields.find(({ name }) => name === marked.name)?.type;
  if (onDelete !== 'cascade' && onDelete !== 'unlink') refuse("`onDelete` is 'cascade' or 'unlink'.");
  else if (!type || !shapeIn(type)?.entity)
    refuse('`onDelete` belongs on a stored field that refers to an entity.');
  else if (onDelete === 'unlink' && type.kind !== 'list' && !type.optional && !type.nullable)
    refuse("A required reference cannot be unlinked. Make it optional, or write 'cascade'.");
}

export function checkWriteRules(shape: Shape, report: Report): void {
  checkWrite(shape, report);
  checkHooks(shape, undefined, report);
  for (const marked of markedIn(shape)) {
    checkHooks(shape, marked, report);
    checkOnDelete(shape, marked, report);
  }
}
