import { type ReactNode, useEffect, useState } from 'react';
import { Form } from '../../app/form.ts';
import type { MenuService } from '../../app/navigation.ts';
import { rootOf } from '../../model/bean-tree.ts';
import { shapeOfObject } from '../../model/class-shape.ts';
import { FormContext, useScreen } from '../contexts.ts';
import { ActionButton } from './ActionButton.tsx';

/** The actions that a service puts in the navigation. */
export function ServiceActions({ service }: { service: MenuService }): ReactNode {
  const screen = useScreen();
  const [form] = useState(() => {
    const work = screen.newWorkspace();
    const object = work.scope.resolve(service) as object;
    return new Form(rootOf(shapeOfObject(object), object, screen.runtime.language), work);
  });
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
