import { Logger } from '../../context/logs.ts';
import { fieldOf, isData, isList } from '../../data/records/stored-values.ts';
import { Repositories } from '../../data/repository.ts';
import type { Data, Stored } from '../../data/store.ts';
import { shapeOfClass, shapeOfObject, subclassesOf } from '../../model/facts/class-shape.ts';
import { Entity } from '../../model/facts/decorators.ts';
import { argumentsOf } from '../../model/facts/marks.ts';
import { type Shape, shapeIn } from '../../model/facts/shape.ts';
import { onceForEach } from '../../model/once-for-each.ts';
import { allMembers } from '../../model/rules/roles.ts';
import { isDomainObject, itemsOf } from '../../model/values/live-values.ts';
import { entityOf } from '../../model/values/record-key.ts';
import { CurrentUser } from '../runtime/current-user.ts';
import { wiringOf } from '../runtime/wiring.ts';
import { Gui } from '../work/gui.ts';

const sameInBrowser: unknown[] = [Gui, Repositories, CurrentUser, Logger];

function keepsToItself(shape: Shape): boolean {
  const members = allMembers(shape);
  const isSent = (name: string): boolean =>
    members.some((member) => member.name === name && !member.marks.Hidden);
  return (
    Boolean(shape.secrets?.length) ||
    ![...shape.fields, ...shape.rollups].every(({ name }) => isSent(name)) ||
    members.some(
      ({ role, marks, rules, stored, writable }) =>
        role === 'property' && (marks.Roles || rules.addTo || rules.removeFrom || (writable && !stored)),
    ) ||
    (shape.class !== undefined &&
      wiringOf(shape.class).needs.some(({ request }) => !sameInBrowser.includes(request.key)))
  );
}

/** Whether some users may not see some objects of a class. */
export const isGuarded = ({ marks }: Shape): boolean =>
  Boolean(marks.Roles ?? argumentsOf(marks, Entity)?.[0]?.rows);

/**
 * Whether a class's getters and rules could give other answers in a browser: it, or something that it leads to,
 * has state that stays on the server, or services that are the server's.
 */
export const needsServer = onceForEach((shape: Shape): boolean => {
  const reached = new Set([shape]);
  const held = new Set<Shape>();
  for (const each of reached) {
    for (const type of each.class ? subclassesOf(each.class) : []) reached.add(shapeOfClass(type));
    for (const inner of each.fields.flatMap(({ type }) => shapeIn(type) ?? []))
      for (const set of [reached, held]) set.add(inner);
  }
  return [...reached].some(keepsToItself) || [...held].some(isGuarded);
});

/** Visits an object and its parts, each with its share of the object's data. A row also gets its index. */
export function eachPart(
  object: object,
  data: Data,
  visit: (part: object, data: Data, index?: number) => void,
  index?: number,
): void {
  visit(object, data, index);
  for (const { name } of shapeOfObject(object).fields)
    within(Reflect.get(object, name), fieldOf(data, name), visit);
}

export function within(
  value: unknown,
  stored: Stored | undefined,
  visit: Parameters<typeof eachPart>[2],
  index?: number,
): void {
  const items = itemsOf(value);
  if (isList(stored) && stored.length === items.length)
    items.forEach((item, position) => within(item, stored[position], visit, position));
  else if (isData(stored) && isDomainObject(value) && !entityOf(value)) eachPart(value, stored, visit, index);
}
