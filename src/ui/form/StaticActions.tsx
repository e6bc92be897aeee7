import { type ReactNode, useEffect, useState } from 'react';
import { Form } from '../../app/form.ts';
import type { EntityType } from '../../app/runtime.ts';
import { rootOf } from '../../model/bean-tree.ts';
import { FormContext, useScreen } from '../contexts.ts';
import { ActionButton } from './ActionButton.tsx';

/** The buttons of an entity's static actions, for its list. */
export function StaticActions({ entity }: { entity: EntityType }): ReactNode {
  const screen = useScreen();
  const [form] = useState(
    () => new Form(rootOf(entity.shape, undefined, screen.runtime.language), screen.newWorkspace()),
  );
  useEffect(() => form.connect(), [form]);
  return (
    <FormContext value={form}>
      {form.root.branch.map((bean) => bean.member.static && <ActionButton key={bean.name} bean={bean} />)}
    </FormContext>
  );
}
