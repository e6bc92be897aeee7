import { type Shape, shapeIn } from '../../facts/shape.ts';
import { collect, type Finding, type WarningId } from '../finding.ts';
import { shownShapes, storedShapes } from '../reach.ts';
import { checkDecorators } from './ignored-decorators.ts';
import { checkOptions } from './ignored-options.ts';
import { checkRules, checkStrayGuards } from './ignored-rules.ts';
import { checkLookalikes } from './lookalikes.ts';
import { checkInputs, checkWidgetNames } from './missing-inputs.ts';
import { checkRelations, checkStoredState } from './stored-state.ts';
import { checkLabel } from './unlikely-labels.ts';

export interface Checked {
  entities: readonly Shape[];
  /** Other classes that forms show. */
  others?: readonly Shape[];
  /** Services in the navigation, of which only the marked actions are shown. */
  services?: readonly Shape[];
  /** The names of the app's own widgets, where they are known. */
  widgets?: readonly string[];
}

/** The objects that actions open in dialogs. */
const dialogsOf = ({ members }: Shape): Shape[] =>
  members.flatMap(({ marks, type }) => {
    const shape = marks.ModalOpener && shapeIn(type);
    return shape && !shape.entity ? [shape] : [];
  });

/** What starts, but does not do what it seems to. */
export function findWarnings({ entities, others = [], services = [], widgets }: Checked): Finding[] {
  return collect<WarningId>('warning', (on) => {
    const checked = shownShapes([...entities, ...others]);
    const shown = shownShapes([...checked, ...[...checked, ...services].flatMap(dialogsOf)]);
    const stored = storedShapes(entities);
    for (const shape of stored) checkStoredState(shape, on(shape));
    checkRelations(stored, on);
    for (const shape of shown) {
      checkInputs(shape, on(shape));
      if (widgets) checkWidgetNames(shape, widgets, on(shape));
      checkLookalikes(shape, on(shape));
      checkLabel(shape, on(shape));
    }
    for (const shape of [...shown, ...services]) {
      checkDecorators(shape, stored.includes(shape), on(shape));
      checkOptions(shape, on(shape));
      checkRules(shape, on(shape));
      if (!checked.includes(shape)) checkStrayGuards(shape, on(shape));
    }
  });
}
