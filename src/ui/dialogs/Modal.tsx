import {
  createContext,
  type ReactNode,
  use,
  useId,
  useInsertionEffect,
  useLayoutEffect,
  useRef,
} from 'react';
import { addFormStyles } from '../forms/form-styles.ts';
import { Toasts } from '../screen/Toasts.tsx';

/** The id of a dialog, where it is the top one. All behind it is inert, so new messages are shown within it. */
export const TopDialogContext = createContext<number | undefined>(undefined);

interface ModalProps {
  title: string;
  onCancel: () => void;
  footer?: ReactNode;
  size?: 'small' | 'large' | 'palette';
  children?: ReactNode;
}

export function Modal({ title, onCancel, footer, size, children }: ModalProps): ReactNode {
  const ref = useRef<HTMLDialogElement>(null);
  const id = useId();
  const topId = use(TopDialogContext);
  useInsertionEffect(addFormStyles, []);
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
      // Only a dialog without buttons closes on a click beside it, since the others may hold input.
      onClick={(event) => !footer && event.target === event.currentTarget && onCancel()}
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
      {topId !== undefined && <Toasts after={topId} />}
      {footer && <div className="bp-actions">{footer}</div>}
    </dialog>
  );
}
