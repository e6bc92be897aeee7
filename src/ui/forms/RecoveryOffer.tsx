import { type ReactNode, useEffect, useState } from 'react';
import { recoveryOf, keepRecoverable, recoverDraft } from '../../app/forms/draft-recovery.ts';
import type { Draft } from '../../app/forms/draft.ts';
import { valueText } from '../../model/elements/labels.ts';
import { useScreen } from '../contexts.ts';
import { Button } from '../controls/Button.tsx';
import { Icon } from '../controls/Icon.tsx';

/** Backs a draft up as it is edited, and offers the backup that a reload or crash has left. */
export function RecoveryOffer({ draft }: { draft: Draft }): ReactNode {
  const screen = useScreen();
  const { say } = screen;
  const [backup, setBackup] = useState(() => recoveryOf(draft).read());
  useEffect(() => {
    const { visit } = screen.state.getState();
    const stop = keepRecoverable(draft);
    // Going to another page means that the user has chosen to discard the edits.
    return () => stop(screen.state.getState().visit !== visit);
  }, [screen, draft]);
  if (!backup) return null;

  const settle = (): void => {
    if (recoveryOf(draft).read()?.at === backup.at) recoveryOf(draft).write(undefined);
    setBackup(undefined);
  };
  return (
    <div className="bp-banner" data-tone="info" role="status">
      <Icon name="info" />
      <span>
        {say('You have unsaved changes from {time}.', {
          time: valueText(new Date(backup.at), { kind: 'instant' }, screen.runtime.language),
        })}
      </span>
      <Button tone="primary" onClick={() => void recoverDraft(draft, backup).then(settle, screen.fail)}>
        {say('Restore')}
      </Button>
      <Button onClick={settle}>{say('Discard')}</Button>
    </div>
  );
}
