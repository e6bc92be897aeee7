import { type ReactNode, useCallback, useState } from 'react';
import type { Draft } from '../../app/forms/draft.ts';
import { describeRevisions, revisionsOf } from '../../app/forms/history.ts';
import { valueText } from '../../model/elements/labels.ts';
import { useScreen } from '../contexts.ts';
import { Button } from '../controls/Button.tsx';
import { Banner, Loading } from '../controls/Notice.tsx';
import { PagedTable, Pager, rowsPerPage } from '../controls/PagedTable.tsx';
import { useLoaded } from '../use-loaded.ts';
import { Modal } from './Modal.tsx';

export function HistoryDialog({ id, draft }: { id: number; draft: Draft }): ReactNode {
  const screen = useScreen();
  const { say, runtime } = screen;
  const [offset, setOffset] = useState(0);
  const load = useCallback(async () => {
    const revisions = await revisionsOf(draft);
    return {
      total: revisions.length,
      entries: await describeRevisions(draft, revisions.slice(offset, offset + rowsPerPage)),
    };
  }, [draft, offset]);
  const { value, error } = useLoaded(load);
  const close = (): void => screen.close(id);
  const orDash = (text: string): ReactNode => text || <span className="bp-absent">–</span>;
  return (
    <Modal
      title={say('History')}
      size="large"
      onCancel={close}
      footer={
        <Button data-autofocus onClick={close}>
          {say('Close')}
        </Button>
      }
    >
      {error ? <Banner>{screen.explain(error)}</Banner> : !value && <Loading />}
      {value?.total === 0 && <p>{say('No changes have been recorded.')}</p>}
      <ol className="bp-history" tabIndex={0} aria-label={say('History')}>
        {value?.entries.map(({ revision: { note, version }, what, fields }) => (
          <li key={version}>
            <h3>{what}</h3>
            <span className="bp-count">
              {[
                valueText(note.at, { kind: 'instant' }, runtime.language),
                note.user ?? say('in this browser'),
              ].join(' · ')}
            </span>
            {fields.length > 0 && (
              <PagedTable
                label={what}
                headers={[say('Field'), say('Before'), say('After')]}
                rows={fields}
                cellsOf={({ title, before, after }) => [title, orDash(before), orDash(after)]}
              />
            )}
          </li>
        ))}
      </ol>
      <Pager offset={offset} total={value?.total ?? 0} onChange={setOffset} />
    </Modal>
  );
}
