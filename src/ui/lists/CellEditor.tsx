import { type ReactNode, useEffect, useEffectEvent, useLayoutEffect, useRef, useState } from 'react';
import { isEditable } from '../../app/cells/columns.ts';
import { type Draft, openDraft } from '../../app/forms/draft.ts';
import { save } from '../../app/forms/form-buttons.ts';
import type { EntityType } from '../../app/runtime/runtime.ts';
import { findBean } from '../../model/elements/bean-tree.ts';
import type { Bean } from '../../model/elements/bean.ts';
import { accessOf } from '../../model/rules/access.ts';
import { Refusal } from '../../model/text/language.ts';
import type { Key } from '../../model/values/record-key.ts';
import { useScreen } from '../contexts.ts';
import { Button } from '../controls/Button.tsx';
import { showBeside } from '../controls/place-popover.ts';
import { focusWithin } from '../elements/attention.ts';
import { Property } from '../elements/Property.tsx';
import { useFormStatus } from '../form-context.ts';
import { FormProblem, UnseenProblem } from '../forms/FormBody.tsx';
import { FormScope, submitOnEnter, useSaveShortcut } from '../forms/FormScope.tsx';

export interface EditedCell {
  key: Key;
  path: string;
  cell: HTMLElement;
}

function Editor({
  draft,
  bean,
  cell,
  onClose,
}: {
  draft: Draft;
  bean: Bean;
  cell: HTMLElement;
  onClose: () => void;
}): ReactNode {
  const screen = useScreen();
  const { say } = screen;
  const box = useRef<HTMLDivElement>(null);
  const busy = useFormStatus((status) => status.busy !== undefined);
  useLayoutEffect(() => {
    const hide = showBeside(box.current!, cell, 'over');
    focusWithin(box.current);
    box.current!.querySelector<HTMLInputElement>('input[type=text]')?.select();
    return hide;
  }, [cell]);
  const close = (): void => {
    cell.focus();
    onClose();
  };
  async function submit(): Promise<void> {
    if (await save(screen, draft)) close();
  }
  useSaveShortcut(() => void submit());
  return (
    <div
      ref={box}
      popover="manual"
      role="group"
      aria-label={say('Edit {name}', { name: bean.title })}
      className="bp-popup bp-cell-editor"
      part="popup"
      onKeyDown={(event) =>
        event.key === 'Escape' && !event.defaultPrevented
          ? close()
          : submitOnEnter(event, () => void submit())
      }
      onBlur={({ currentTarget, relatedTarget }) => {
        const hasLeft =
          relatedTarget && !currentTarget.contains(relatedTarget) && !relatedTarget.closest('dialog');
        if (hasLeft && relatedTarget !== cell)
          void save(screen, draft).then((isSaved) => isSaved && onClose());
      }}
    >
      <div className="bp-cell-input">
        <Property bean={bean} inCell />
        <Button tone="primary" icon="check" label={say('Save')} busy={busy} onClick={() => void submit()} />
        <Button icon="close" label={say('Cancel')} onClick={close} />
      </div>
      <FormProblem />
      <UnseenProblem />
    </div>
  );
}

/** Edits one value over its cell. The record is a draft, as in its form, so the same rules apply. */
export function CellEditor({
  entity,
  edited,
  onClose,
}: {
  entity: EntityType;
  edited: EditedCell;
  onClose: () => void;
}): ReactNode {
  const screen = useScreen();
  const [opened, setOpened] = useState<{ draft: Draft; bean: Bean }>();
  const close = useEffectEvent(onClose);
  useEffect(() => {
    let isCurrent = true;
    openDraft(screen.newWorkspace(), entity, edited.key)
      .then((draft) => {
        const bean = findBean(draft.root, edited.path)!;
        if (!draft.work.scope.run(() => isEditable(bean)))
          throw new Refusal(
            (bean.visible && !bean.enabled && accessOf(bean).reason) || 'This cannot be changed',
          );
        if (isCurrent) setOpened({ draft, bean });
      })
      .catch((error: unknown) => {
        screen.toast({ message: screen.explain(error), level: 'warning' });
        close();
      });
    return () => {
      isCurrent = false;
    };
  }, [screen, entity, edited]);
  return (
    opened && (
      <FormScope form={opened.draft}>
        <Editor {...opened} cell={edited.cell} onClose={onClose} />
      </FormScope>
    )
  );
}
