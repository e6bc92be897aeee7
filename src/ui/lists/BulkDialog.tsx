import type { ReactNode } from 'react';
import { useStore } from 'zustand';
import type { BulkRun } from '../../app/lists/bulk.ts';
import { useScreen } from '../contexts.ts';
import { Button } from '../controls/Button.tsx';
import { Link } from '../controls/Link.tsx';
import { PagedTable } from '../controls/PagedTable.tsx';
import { Modal } from '../dialogs/Modal.tsx';

/** The progress of work on many records, and then its report. */
export function BulkDialog({ id, run }: { id: number; run: BulkRun }): ReactNode {
  const screen = useScreen();
  const { say } = screen;
  const { total, done, refused, phase } = useStore(run.state);
  const isOver = phase === 'finished';
  const leave = (): void => (isOver ? screen.close(id) : run.state.setState({ phase: 'cancelled' }));
  const left = total - done - refused.length;
  return (
    <Modal
      title={run.title}
      onCancel={leave}
      footer={
        <Button data-autofocus onClick={leave}>
          {say(isOver ? 'Close' : 'Cancel')}
        </Button>
      }
    >
      <progress aria-label={run.title} max={total} value={total - left} />
      <p role="status" aria-busy={!isOver}>
        {say('{done} done, {refused} refused', { done, refused: refused.length })}
        {isOver && left > 0 && `, ${say('{count} not started', { count: left })}`}
      </p>
      {isOver && refused.length > 0 && (
        <PagedTable
          label={say('Refused records')}
          headers={[say('Record'), say('Reason')]}
          rows={refused}
          cellsOf={({ label, location, reason }) => [
            <Link key="link" to={location}>
              {label}
            </Link>,
            reason,
          ]}
        />
      )}
    </Modal>
  );
}
