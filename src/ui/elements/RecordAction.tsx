import { type ReactNode, useEffect, useId, useState } from 'react';
import { runOnRecord } from '../../app/forms/form-buttons.ts';
import { findBean } from '../../model/elements/bean-tree.ts';
import { type Access, decidedAccess } from '../../model/rules/access.ts';
import { useScreen } from '../contexts.ts';
import { Button } from '../controls/Button.tsx';
import { Hint } from '../controls/Hint.tsx';
import { useForm } from '../form-context.ts';

/** An action of a record that a page only lists. It runs as it would from the record's own list. */
export function RecordAction({ record, name }: { record: object; name: string }): ReactNode {
  const screen = useScreen();
  const { work } = useForm();
  const id = useId();
  const [state, setState] = useState<Access & { title: string }>();
  useEffect(() => {
    const action = findBean(work.rootOf(record), name)!;
    async function ask(): Promise<void> {
      action.tree.revision++;
      setState({ ...(await work.scope.run(() => decidedAccess(action))), title: action.title });
    }
    const renew = (): void => void ask().catch(screen.fail);
    renew();
    return work.changed.subscribe(renew);
  }, [screen, work, record, name]);
  const key = work.session.originOf(record)?.key;
  if (!state?.visible || key === undefined) return null;
  return (
    <span className="bp-action" data-path={name}>
      <Button
        className="bp-row-action"
        disabled={!state.enabled}
        aria-describedby={state.reason && id}
        onClick={() =>
          void runOnRecord(screen, work.session.catalog.of(record), key, name).catch(screen.fail)
        }
      >
        {state.title}
      </Button>
      {state.reason && <Hint id={id} text={state.reason} />}
    </span>
  );
}
