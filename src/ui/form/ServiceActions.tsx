import { type ReactNode, useEffect, useState } from 'react';
import type { MenuService } from '../../app/navigation.ts';
import { serviceView } from '../../app/service-view.ts';
import { FormContext, useScreen } from '../contexts.ts';
import { ActionButton } from './ActionButton.tsx';

/** The actions that a service puts in the navigation. */
export function ServiceActions({ service }: { service: MenuService }): ReactNode {
  const screen = useScreen();
  const [view] = useState(() => serviceView(service, screen.newWorkspace()));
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
