import { useId, useLayoutEffect, useRef, type ReactNode } from 'react';
import { useText } from '../text/language';

interface DialogProps {
  readonly title: string;
  readonly onClose: () => void;
  /** While a write is under way it stays open, so that its answer is seen. */
  readonly busy?: boolean;
  readonly children: ReactNode;
}

/** Open for as long as it is drawn. The browser keeps the focus inside, and gives it back afterwards. */
export function Dialog({ title, onClose, busy = false, children }: DialogProps): ReactNode {
  const { t } = useText();
  const ref = useRef<HTMLDialogElement>(null);
  const heading = useId();
  useLayoutEffect(() => {
    const dialog = ref.current;
    dialog?.showModal();
    return () => dialog?.close();
  }, []);
  return (
    <dialog
      ref={ref}
      aria-labelledby={heading}
      closedby={busy ? 'none' : 'closerequest'}
      onCancel={(event) => {
        // A file picker or a dialog inside this one also says "cancel".
        if (event.target !== event.currentTarget) return;
        event.preventDefault();
        if (!busy) onClose();
      }}
    >
      <div className="heading">
        <h2 id={heading}>{title}</h2>
        <button type="button" className="quiet" aria-label={t('Dismiss')} disabled={busy} onClick={onClose}>
          ✕
        </button>
      </div>
      {children}
    </dialog>
  );
}
