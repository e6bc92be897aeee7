import { type ReactNode, useEffect, useState } from 'react';
import type { MenuService } from '../../app/navigation.ts';
import { serviceForm } from '../../app/service-form.ts';
import { FormContext, useScreen } from '../contexts.ts';
import { ActionButton } from './ActionButton.tsx';

/** The actions that a service puts in the navigation. */
export function ServiceActions({ service }: { service: MenuService }): ReactNode {
  const screen = useScreen();
  const [form] = useState(() => serviceForm(service, screen.newWorkspace()));
  useEffect(() => form.connect(), [form]);
  return (
    <FormContext value={form}>
      {form.root.branch.map(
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
