import { type ReactNode, useEffect, useState } from 'react';
import type { Ambiguity, Stated } from '../../app/files/import/spellings.ts';
import type { ListPageModel } from '../../app/lists/list-page-model.ts';
import { type Paste, type PastedCell, type PastePlan, planPaste } from '../../app/range/plan-paste.ts';
import { Button } from '../controls/Button.tsx';
import { PagedTable } from '../controls/PagedTable.tsx';
import { Modal } from '../dialogs/Modal.tsx';
import { SpellingQuestions } from '../files/SpellingQuestions.tsx';

declare module '../../app/screen/screen-state.ts' {
  interface DialogKinds {
    paste: { page: ListPageModel; paste: Paste };
  }
}

const cut = (text: string): string => (text.length > 120 ? `${text.slice(0, 120)}…` : text);

const placeOf = ({ label, column }: PastedCell): string[] => [label, column.title];

/** What a paste will change and what it will refuse, before it is committed. */
export function PasteDialog({
  id,
  page,
  paste,
}: {
  id: number;
  page: ListPageModel;
  paste: Paste;
}): ReactNode {
  const { screen } = page;
  const { say } = screen;
  const [stated, setStated] = useState<Stated>({});
  const [questions, setQuestions] = useState<readonly Ambiguity[]>([]);
  const [plan, setPlan] = useState<PastePlan>();
  const [problem, setProblem] = useState<string>();
  const [isSaving, setSaving] = useState(false);
  useEffect(() => {
    const running = new AbortController();
    const { signal } = running;
    planPaste(page, paste, stated, { signal }).then(
      (planned) => {
        if (signal.aborted) return;
        const { ambiguities } = planned;
        if (ambiguities.length === 0) setPlan(planned);
        // A question stays once it is answered, so that the answer can be changed.
        setQuestions((asked) =>
          [...asked, ...ambiguities].filter(
            ({ about }, index, all) => all.findIndex((other) => other.about === about) === index,
          ),
        );
      },
      (error: unknown) => signal.aborted || setProblem(page.screen.explain(error)),
    );
    return () => running.abort();
  }, [page, paste, stated]);
  function planAgain(answer: Stated): void {
    setPlan(undefined);
    setStated({ ...stated, ...answer });
  }
  async function commit(): Promise<void> {
    setSaving(true);
    try {
      await plan!.commit();
      screen.close(id);
    } catch (error) {
      // The records may have changed since the preview.
      setProblem(screen.explain(error));
      setSaving(false);
      planAgain({});
    }
  }
  function cancel(): void {
    if (!isSaving) screen.close(id);
  }
  const { changed = [], refused = [], unchanged = 0 } = plan ?? {};
  const isChecking = !plan && !problem && questions.every(({ about }) => stated[about]);
  return (
    <Modal
      title={say('Paste')}
      size="large"
      onCancel={cancel}
      footer={
        <>
          <Button onClick={cancel}>{say('Cancel')}</Button>
          <Button
            tone="primary"
            data-autofocus
            disabled={changed.length === 0}
            busy={isSaving}
            onClick={() => void commit()}
          >
            {say('Paste')}
          </Button>
        </>
      }
    >
      <SpellingQuestions questions={questions} stated={stated} onAnswer={planAgain} />
      {problem && (
        <p role="alert" className="bp-error">
          {problem}
        </p>
      )}
      {isChecking && <progress aria-label={say('Paste')} />}
      <b role="status">
        {plan &&
          say('Cells: {changed} to change, {unchanged} unchanged, {refused} refused', {
            changed: changed.length,
            unchanged,
            refused: refused.length,
          })}
      </b>
      {refused.length > 0 && (
        <PagedTable
          label={say('Refused cells')}
          headers={[say('Record'), say('Column'), say('Refused'), say('Reason')]}
          rows={refused}
          cellsOf={(cell) => [
            ...placeOf(cell),
            cut(cell.after),
            <span key="cause" className="bp-error">
              {cell.cause}
            </span>,
          ]}
        />
      )}
      {changed.length > 0 && (
        <PagedTable
          label={say('Cells to change')}
          headers={[say('Record'), say('Column'), say('Before'), say('After')]}
          rows={changed}
          cellsOf={(cell) => [...placeOf(cell), cut(cell.before), cut(cell.after)]}
        />
      )}
    </Modal>
  );
}
