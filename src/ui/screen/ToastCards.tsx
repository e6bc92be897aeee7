import { type ReactNode, useEffect, useInsertionEffect, useState } from 'react';
import type { Toast } from '../../app/screen/screen-state.ts';
import { useScreen, useScreenState } from '../contexts.ts';
import { Button } from '../controls/Button.tsx';
import { Icon } from '../controls/Icon.tsx';
import { addStyles } from './styles.ts';
import styles from '../styles/toasts.css?inline';

export const addToastStyles = (): void => addStyles(styles);

const icons = { success: 'check', info: 'info', warning: 'alert', error: 'alert' } as const;

function Message({ toast }: { toast: Toast }): ReactNode {
  const screen = useScreen();
  const [isHeld, setHeld] = useState(false);
  useEffect(() => {
    if (isHeld || toast.level === 'error') return undefined;
    const timer = setTimeout(() => screen.dismiss(toast.id), 8000 + toast.message.length * 40);
    return () => clearTimeout(timer);
  }, [screen, toast, isHeld]);
  const [hold, release] = [(): void => setHeld(true), (): void => setHeld(false)];
  return (
    <div
      className="bp-toast"
      part="toast"
      data-level={toast.level}
      onPointerEnter={hold}
      onPointerLeave={release}
      onFocus={hold}
      onBlur={release}
    >
      <Icon name={icons[toast.level]} />
      {toast.link ? (
        <a href={toast.link} target="_blank" rel="noopener noreferrer">
          {toast.message}
        </a>
      ) : (
        <span>{toast.message}</span>
      )}
      {toast.action && (
        <Button
          onClick={() => {
            screen.dismiss(toast.id);
            toast.action!.run();
          }}
        >
          {toast.action.label}
        </Button>
      )}
      <Button
        tone="quiet"
        icon="close"
        label={screen.say('Dismiss')}
        onClick={() => screen.dismiss(toast.id)}
      />
    </div>
  );
}

/** The messages, and how far a running action is. */
export function ToastCards({ toasts }: { toasts: readonly Toast[] }): ReactNode {
  useInsertionEffect(addToastStyles, []);
  const { say } = useScreen();
  const progress = useScreenState((state) => state.progress);
  return (
    <div>
      {toasts.map((toast) => (
        <Message key={toast.id} toast={toast} />
      ))}
      {progress && (
        <div className="bp-toast">
          <span>{say(progress.message ?? 'Working')}</span>
          <progress aria-label={say(progress.message ?? 'Working')} value={progress.fraction} />
          {progress.cancel && <Button onClick={progress.cancel}>{say('Cancel')}</Button>}
        </div>
      )}
    </div>
  );
}
