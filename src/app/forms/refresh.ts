import type { Screen } from '../screen/screen.ts';
import { catchUp } from './draft-sync.ts';
import { Draft } from './draft.ts';
import { displaysOn } from './object-display.ts';

/** Shows changes that were made to objects or to the store behind a screen's back. */
export function refresh(screen: Screen): void {
  screen.outdated.emit();
  for (const form of displaysOn(screen)) {
    form.work.changed.emit();
    if (form instanceof Draft) catchUp(form).catch(screen.fail);
  }
}
