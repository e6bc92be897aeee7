/** Faults in what a class declares about its data. A page of a production build does without this, for its size. */
import type { Shape } from '../facts/shape.ts';
import { uniqueFaults } from './check-unique.ts';
import type { Report } from './finding.ts';
import { checkRelated } from './related-errors.ts';
import { checkWriteRules } from './write-rule-errors.ts';

export function checkDataRules(shape: Shape, entities: readonly Shape[], report: Report): void {
  checkWriteRules(shape, report);
  checkRelated(shape, entities, report);
  for (const [at, message] of uniqueFaults(shape)) report('cannot-be-unique', at, message);
}
