import { type ReactNode, useState } from 'react';
import type { Dialog } from '../../app/screen/screen-state.ts';
import { useScreen } from '../contexts.ts';
import { Button } from '../controls/Button.tsx';
import { Modal } from './Modal.tsx';

export function ConflictsDialog({
  dialog: { id, conflicts, answer },
}: {
  dialog: Extract<Dialog, { type: 'conflicts' }>;
}): ReactNode {
  const screen = useScreen();
  const { say } = screen;
  const [theirs, setTheirs] = useState<readonly string[]>([]);
  const finish = (taken?: ReadonlySet<string>): void => {
    screen.close(id);
    answer(taken);
  };
  const footer = (
    <>
      <Button onClick={() => finish()}>{say('Keep editing')}</Button>
      <Button tone="primary" onClick={() => finish(new Set(theirs))}>
        {say('Continue')}
      </Button>
    </>
  );
  return (
    <Modal title={say('Someone else changed this too')} onCancel={() => finish()} footer={footer}>
      <p>{say('Choose which value to keep. All other changes have been merged.')}</p>
      {conflicts.map((conflict) => {
        const { path } = conflict;
        const choice = (isTheirs: boolean): ReactNode => (
          <label>
            <input
              type="radio"
              name={`${id}-${path}`}
              form=""
              checked={theirs.includes(path) === isTheirs}
              onChange={() =>
                setTheirs([...theirs.filter((other) => other !== path), ...(isTheirs ? [path] : [])])
              }
            />
            <b>{say(isTheirs ? 'Theirs' : 'Yours')}</b>
            <span>{(isTheirs ? conflict.theirs : conflict.mine) || '–'}</span>
          </label>
        );
        return (
          <fieldset key={path} className="bp-conflict">
            <legend>{conflict.title}</legend>
            {choice(false)}
            {choice(true)}
          </fieldset>
        );
      })}
    </Modal>
  );
}
