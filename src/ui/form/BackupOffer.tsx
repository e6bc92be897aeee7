import { type ReactNode, useEffect, useState } from 'react';
import { backupOf, keepBackup, restoreBackup } from '../../app/draft-backup.ts';
import type { Draft } from '../../app/draft.ts';
import { valueText } from '../../model/labels.ts';
import { Button } from '../Button.tsx';
import { useScreen } from '../contexts.ts';
import { Icon } from '../Icon.tsx';

/** Backs a draft up as it is edited, and offers the backup that a reload or crash has left. */
export function BackupOffer({ draft }: { draft: Draft }): ReactNode {
  const screen = useScreen();
  const { say } = screen;
  const [backup, setBackup] = useState(() => backupOf(draft).read());
  useEffect(() => {
    const { visit } = screen.state.getState();
    const stop = keepBackup(draft);
    // Going to another page means that the user has chosen to discard the edits.
    return () => stop(screen.state.getState().visit !== visit);
  }, [screen, draft]);
  if (!backup) return null;

  const settle = (): void => {
    if (backupOf(draft).read()?.at === backup.at) backupOf(draft).write(undefined);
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
      <Button tone="primary" onClick={() => void restoreBackup(draft, backup).then(settle, screen.fail)}>
        {say('Restore')}
      </Button>
      <Button onClick={settle}>{say('Discard')}</Button>
    </div>
  );
}
