import { type ComponentType, memo, type ReactNode, useState } from 'react';
import type { Bean } from '../../model/elements/bean.ts';
import { emptyValue } from '../../model/rules/choices.ts';
import { isAbsent } from '../../model/values/live-values.ts';
import { useScreen } from '../contexts.ts';
import { Button } from '../controls/Button.tsx';
import { useElementState, useForm } from '../form-context.ts';
import { ActionButtons } from './ActionButton.tsx';
import { AddButtons } from './AddButtons.tsx';
import { useReveal } from './attention.ts';
import { Section } from './Section.tsx';

interface PartProps {
  bean: Bean;
  bare?: boolean;
  /** Draws its fields, among which may be parts again. */
  Body: ComponentType<{ of: Bean }>;
}

/** A nested object. An absent one offers to be added, and one that may contain itself opens on demand. */
export const Part = memo(function Part({ bean, bare, Body }: PartProps): ReactNode {
  const { say } = useScreen();
  const form = useForm();
  const state = useElementState(bean);
  const [isOpen, setOpen] = useState(() => !bean.recursive);
  useReveal(bean, () => setOpen(true));
  const { value, enabled, title } = state;
  const { type } = bean.member;

  const add = (part: object): void => {
    setOpen(true);
    void form.change(bean, () => bean.set(part));
  };
  const actions = isAbsent(value) ? (
    enabled && <AddButtons bean={bean} label={say('Add {name}', { name: title })} onAdd={add} />
  ) : (
    <>
      {isOpen ? (
        <ActionButtons of={bean} />
      ) : (
        <Button onClick={() => setOpen(true)}>{say('Open {name}', { name: title })}</Button>
      )}
      {enabled && (type.optional || type.nullable) && (
        <Button
          tone="quiet"
          icon="close"
          label={say('Remove {name}', { name: title })}
          onClick={() => void form.change(bean, () => bean.set(emptyValue(type)))}
        />
      )}
    </>
  );
  return (
    <Section bean={bean} state={state} bare={bare} actions={<div className="bp-actions">{actions}</div>}>
      {!isAbsent(value) && isOpen && <Body of={bean} />}
    </Section>
  );
});
