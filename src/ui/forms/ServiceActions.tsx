import { type ReactNode, useEffect, useState } from 'react';
import { serviceDisplay } from '../../app/forms/service-display.ts';
import type { MenuService } from '../../app/runtime/menu-services.ts';
import { useScreen } from '../contexts.ts';
import { ActionButton } from '../elements/ActionButton.tsx';
import { FormContext } from '../form-context.ts';

/** The actions that a service puts in the navigation. */
export function ServiceActions({ service }: { service: MenuService }): ReactNode {
  const screen = useScreen();
  const [view] = useState(() => serviceDisplay(service, screen.newWorkspace()));
  useEffect(() => view.connect(), [view]);
  return (
    <FormContext value={view}>
      {view.root.branch.map(
        (bean) =>
          bean.member.marks.Action && (
            <li key={bean.name}>
              <ActionButton bean={bean} />
            </li>
          ),
      )}
    </FormContext>
  );
}
