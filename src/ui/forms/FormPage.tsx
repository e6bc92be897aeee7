import { type ReactNode, useEffect, useState } from 'react';
import { Draft } from '../../app/forms/draft.ts';
import { remove, save } from '../../app/forms/form-buttons.ts';
import type { Form } from '../../app/forms/form.ts';
import { duplicate } from '../../app/forms/new-records.ts';
import { listTitle } from '../../model/elements/labels.ts';
import { useForm, useFormStatus, useScreen } from '../contexts.ts';
import { Button } from '../controls/Button.tsx';
import { Link } from '../controls/Link.tsx';
import { Menu } from '../controls/Menu.tsx';
import { ActionButtons } from '../elements/ActionButton.tsx';
import { PageHeader } from '../screen/PageHeader.tsx';
import { Result } from '../screen/Result.tsx';
import { FormBody } from './FormBody.tsx';
import { FormScope, useSaveShortcut } from './FormScope.tsx';
import { useFormTitle } from './use-form-title.ts';

function Header(): ReactNode {
  const screen = useScreen();
  const form = useForm();
  const list = form instanceof Draft && screen.router && (
    <Link to={screen.listLocationOf(form.entity)}>
      {listTitle(form.entity.shape, screen.runtime.language)}
    </Link>
  );
  return (
    <PageHeader title={useFormTitle()} above={list}>
      <ActionButtons of={form.root} />
    </PageHeader>
  );
}

function SaveBar({ draft }: { draft: Draft }): ReactNode {
  const screen = useScreen();
  const { say } = screen;
  const dirty = useFormStatus((status) => status.dirty);
  const busy = useFormStatus((status) => status.busy);
  const isNew = useFormStatus(() => draft.isNew);
  const wasRemoved = useFormStatus(() => draft.wasRemoved);

  useSaveShortcut(() => void save(screen, draft));
  const [ownVisit] = useState(screen.state.getState().visit);

  // Saving gives a new record its address, and deleting takes it away, whether by button or by action.
  useEffect(() => {
    if (!screen.router || busy) return;
    const { route, visit } = screen.state.getState();
    if (visit !== ownVisit) return;
    if (wasRemoved) void screen.go(screen.listLocationOf(draft.entity), { replace: true, force: true });
    else if (!isNew && route.key === undefined) screen.rename(screen.locationOf(draft.entity, draft.key));
  }, [screen, draft, isNew, wasRemoved, busy, ownVisit]);

  const cancel = (): void => {
    if (isNew && screen.router) void screen.go(screen.listLocationOf(draft.entity), { force: true });
    else draft.cancel();
  };
  return (
    <footer className="bp-save-bar" part="footer">
      {!isNew && (
        <Button tone="danger" busy={busy === 'deleting'} onClick={() => void remove(screen, draft)}>
          {say('Delete')}
        </Button>
      )}
      {!isNew && (
        <Menu label={say('More')}>
          {!screen.runtime.store.basic && (
            <Button onClick={() => screen.open({ type: 'history', draft })}>{say('History')}</Button>
          )}
          {screen.router && (
            <Button onClick={() => void duplicate(screen, draft).catch(screen.fail)}>
              {say('Duplicate')}
            </Button>
          )}
          <Button onClick={() => setTimeout(print)}>{say('Print')}</Button>
        </Menu>
      )}
      <span className="bp-dirty">{dirty && say('Unsaved changes')}</span>
      <Button disabled={(!dirty && !isNew) || busy !== undefined} onClick={cancel}>
        {say('Cancel')}
      </Button>
      <Button tone="primary" busy={busy === 'saving'} onClick={() => void save(screen, draft)}>
        {say('Save')}
      </Button>
    </footer>
  );
}

interface FormPageProps {
  form: Form;
  /** Shows read-only numbers as key figures. */
  isHome?: boolean;
  layout?: ReactNode;
  above?: ReactNode;
  /** Shown below the form. */
  children?: ReactNode;
}

/** An object as a page: its label and actions, its fields and, for a draft, the buttons that save it. */
export function FormPage({ form, isHome, layout, above, children }: FormPageProps): ReactNode {
  const screen = useScreen();
  return (
    <FormScope form={form}>
      <Header />
      <div className="bp-content" data-home={isHome || undefined} tabIndex={-1}>
        <Result />
        {above}
        <FormBody
          layout={layout}
          onSubmit={form instanceof Draft ? () => void save(screen, form) : undefined}
        />
        {children}
      </div>
      {form instanceof Draft && <SaveBar draft={form} />}
    </FormScope>
  );
}
