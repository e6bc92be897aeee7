import { hookNames } from '../facts/conventions.ts';
import { Entity } from '../facts/decorators.ts';
import { argumentsOf } from '../facts/marks.ts';
import type { Shape } from '../facts/shape.ts';
import type { checkDataRules } from './data-rule-errors.ts';
import { checkEntities, checkReferences } from './entity-errors.ts';
import { collect, type ErrorId, type Finding } from './finding.ts';
import { markedIn, propertyOptionsIn } from './marked.ts';
import { checkMembers } from './member-errors.ts';
import { checkLostValue } from './private-state.ts';
import { shownShapes, storedShapes } from './reach.ts';

const dataRuleMarks = [...hookNames, 'Unique', 'Stored', 'Inverse', 'Rollup'];

const allShapes = (entities: readonly Shape[], others: readonly Shape[]): Shape[] => [
  ...new Set([...shownShapes([...entities, ...others]), ...storedShapes(entities)]),
];

/** Whether there is anything for `checkDataRules` to look at. */
export const declaresDataRules = (entities: readonly Shape[], others: readonly Shape[]): boolean =>
  allShapes(entities, others).some((shape) => {
    const { write, unique } = argumentsOf(shape.marks, Entity)?.[0] ?? {};
    return (
      write !== undefined ||
      unique !== undefined ||
      [shape, ...markedIn(shape)].some(
        ({ marks }) =>
          dataRuleMarks.some((name) => marks[name]) || propertyOptionsIn(marks).onDelete !== undefined,
      )
    );
  });

/** What stops the start, in an app's entities, its other domain classes, and every part that they reach. */
export function findErrors(
  entities: readonly Shape[],
  others: readonly Shape[],
  checkData: typeof checkDataRules | undefined,
): Finding[] {
  return collect<ErrorId>('error', (on) => {
    checkEntities(entities, on);
    for (const shape of shownShapes([...entities, ...others])) {
      checkMembers(shape, on(shape));
      if (entities.length > 0) checkReferences(shape, entities, on(shape));
    }
    for (const shape of allShapes(entities, others)) checkData?.(shape, entities, on(shape));
    for (const shape of storedShapes(entities)) checkLostValue(shape, on(shape));
  });
}
