import type { UseMutationResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useText } from '../text/language';
import { Failure } from './states';

interface ConfirmProps {
  readonly label: string;
  readonly write: UseMutationResult<unknown, Error, void>;
  /** Whether the preview of just what would be written is in view, and allows it. */
  readonly ready: boolean;
  readonly onClose: () => void;
}

/** The foot of a dialog that writes to the book. */
export function Confirm({ label, write, ready, onClose }: ConfirmProps): ReactNode {
  const { t } = useText();
  if (write.isSuccess) {
    return (
      <div className="actions foot">
        <button key="done" type="button" className="primary" autoFocus onClick={onClose}>
          {t('Done')}
        </button>
      </div>
    );
  }
  return (
    <>
      {write.isError && <Failure error={write.error} />}
      <div className="actions foot">
        <button type="button" disabled={write.isPending} onClick={onClose}>
          {t('Back')}
        </button>
        <button type="button" className="primary" disabled={!ready || write.isPending} onClick={() => write.mutate()}>
          {write.isPending ? t('Working…') : label}
        </button>
      </div>
    </>
  );
}
