import { type ReactNode, useEffect, useState } from 'react';
import { ObjectDisplay } from '../../app/forms/object-display.ts';
import type { EntityType } from '../../app/runtime/runtime.ts';
import { rootOf } from '../../model/elements/bean-tree.ts';
import { useScreen } from '../contexts.ts';
import { ActionButton } from '../elements/ActionButton.tsx';
import { FormContext } from '../form-context.ts';

/** The buttons of an entity's static actions, for its list. */
export function StaticActions({ entity }: { entity: EntityType }): ReactNode {
  const screen = useScreen();
  const [view] = useState(
    () => new ObjectDisplay(rootOf(entity.shape, undefined, screen.runtime.language), screen.newWorkspace()),
  );
  useEffect(() => view.connect(), [view]);
  return (
    <FormContext value={view}>
      {view.root.branch.map((bean) => bean.member.static && <ActionButton key={bean.name} bean={bean} />)}
    </FormContext>
  );
}
