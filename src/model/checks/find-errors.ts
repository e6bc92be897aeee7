import type { Shape } from '../facts/shape.ts';
import type { checkDataRules } from './data-rule-errors.ts';
import { checkEntities, checkReferences } from './entity-errors.ts';
import { collect, type ErrorId, type Finding } from './finding.ts';
import { checkMembers } from './member-errors.ts';
import { checkLostValue } from './private-state.ts';
import { shownShapes, storedShapes } from './reach.ts';

/** What stops the start, in an app's entities, its other domain classes, and every part that they reach. */
export function findErrors(
  entities: readonly Shape[],
  others: readonly Shape[],
  checkData: typeof checkDataRules | undefined,
): Finding[] {
  return collect<ErrorId>('error', (on) => {
    const [shown, stored] = [shownShapes([...entities, ...others]), storedShapes(entities)];
    checkEntities(entities, on);
    for (const shape of shown) {
      checkMembers(shape, on(shape));
      if (entities.length > 0) checkReferences(shape, entities, on(shape));
    }
    for (const shape of new Set([...shown, ...stored])) checkData?.(shape, entities, on(shape));
    for (const shape of stored) checkLostValue(shape, on(shape));
  });
}
