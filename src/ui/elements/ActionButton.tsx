import { memo, type ReactNode, useId, useRef } from 'react';
import type { Bean } from '../../model/elements/bean.ts';
import { Action } from '../../model/facts/decorators.ts';
import { useScreen } from '../contexts.ts';
import { Button } from '../controls/Button.tsx';
import { Hint } from '../controls/Hint.tsx';
import { useDisplay, useElementState, useFormStatus } from '../form-context.ts';

export const ActionButton = memo(function ActionButton({ bean }: { bean: Bean }): ReactNode {
  const screen = useScreen();
  const form = useDisplay();
  const { visible, enabled, title, hint, failure } = useElementState(bean);
  const busy = useFormStatus((status) => status.busy === bean);
  const picker = useRef<HTMLInputElement>(null);
  const id = useId();
  if (!visible && !failure) return null;

  const { primary, danger } = bean.decorator(Action)?.[0] ?? {};
  // The navigation and lists have buttons too, and should load without the code that runs them.
  const run = (files?: File[]): void =>
    void import('../../app/forms/form-buttons.ts')
      .then(({ runAction }) => runAction(screen, form, bean, files))
      .catch(screen.fail);
  const isUpload = bean.kind === 'upload';
  return (
    <span className="bp-action" data-path={bean.path}>
      <Button
        tone={danger ? 'danger' : primary ? 'primary' : undefined}
        icon={isUpload ? 'upload' : undefined}
        busy={busy}
        disabled={!enabled || failure !== undefined}
        aria-describedby={(failure ?? hint) && id}
        onClick={() => (isUpload ? picker.current!.click() : run())}
      >
        {title}
      </Button>
      {isUpload && (
        <input
          ref={picker}
          type="file"
          hidden
          multiple={bean.branch[0]!.member.type.kind === 'list'}
          onChange={({ target }) => {
            const files = [...(target.files ?? [])];
            // Otherwise picking the same file again would not count as a change.
            target.value = '';
            if (files.length > 0) run(files);
          }}
        />
      )}
      {failure ? (
        <span id={id} className="bp-error">
          {failure}
        </span>
      ) : (
        hint && <Hint id={id} text={hint} />
      )}
    </span>
  );
});

/** The buttons of an object's own actions. */
export function ActionButtons({ of }: { of: Bean }): ReactNode {
  const { children } = useElementState(of);
  return children.map((child) => child.role === 'action' && <ActionButton key={child.name} bean={child} />);
}
