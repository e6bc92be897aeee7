import { createContext, type ReactNode, use, useId, useLayoutEffect, useRef } from 'react';
import { Toasts } from '../shell/Toasts.tsx';

/** Whether a dialog is the top one. All behind it is inert, so messages are shown within it. */
export const IsTopContext = createContext(false);

interface ModalProps {
  title: string;
  onCancel: () => void;
  footer: ReactNode;
  size?: 'small' | 'large';
  children?: ReactNode;
}

export function Modal({ title, onCancel, footer, size, children }: ModalProps): ReactNode {
  const ref = useRef<HTMLDialogElement>(null);
  const id = useId();
  useLayoutEffect(() => {
    const dialog = ref.current!;
    dialog.showModal();
    dialog
      .querySelector<HTMLElement>(
        'input:not([hidden]):not([aria-disabled]), textarea, select, [data-autofocus]',
      )
      ?.focus();
    // Closing, unlike just removing, gives the focus back to where it was.
    return () => dialog.close();
  }, []);
  return (
    <dialog
      ref={ref}
      className="bp-dialog"
      part="dialog"
      data-size={size}
      aria-labelledby={id}
      // Escape is handled here, since a browser lets a page refuse its own `cancel` only once.
      onKeyDown={(event) => {
        if (event.key !== 'Escape' || event.defaultPrevented || event.nativeEvent.isComposing) return;
        event.preventDefault();
        onCancel();
      }}
      onCancel={(event) => {
        // A file input fires `cancel` too, when its picker is dismissed.
        if (event.target !== event.currentTarget) return;
        event.preventDefault();
        onCancel();
      }}
    >
      <h2 id={id}>{title}</h2>
      {children && (
        <div className="bp-dialog-body" tabIndex={-1}>
          {children}
        </div>
      )}
      {use(IsTopContext) && <Toasts />}
      <div className="bp-actions">{footer}</div>
    </dialog>
  );
}
