import type { CloseReport } from '@ajuste/server';
import type { ReactNode } from 'react';
import { ApiError } from '../../api/client';
import { usePreview, useWrite } from '../../api/hooks';
import { Checklist } from '../../facts/checklist';
import { useText } from '../../text/language';
import { COUNTERPARTIES } from '../../text/names';
import { Confirm } from '../../ui/confirm';
import { Dialog } from '../../ui/dialog';
import { Amount } from '../../ui/figures';
import { Notice } from '../../ui/layout';
import { Answered } from '../../ui/states';
import { LongTable } from '../../ui/table';

/** A close that stopped is an error to the API, but it has a report like any other. */
function reportOfStop(error: unknown): CloseReport {
  if (error instanceof ApiError && error.problem?.report) return error.problem.report;
  throw error;
}

function Sessions({ report: { closed, statement, stopped } }: { report: CloseReport }): ReactNode {
  const { t, format } = useText();
  return (
    <>
      {closed.length > 0 && (
        <LongTable
          label={t('Sessions')}
          rows={closed}
          size={5}
          columns={[
            { header: t('Session'), cell: ({ date }) => format.date(date) },
            {
              header: t('Corrects'),
              kind: 'prose',
              cell: ({ corrected }) => corrected.map((date) => format.date(date)).join(', ') || t('No earlier session'),
            },
            { header: t('Entries'), kind: 'figure', cell: ({ entries }) => format.number(entries) },
          ]}
        />
      )}
      {statement.length > 0 && (
        <LongTable
          label={t('Net cash by pay date')}
          rows={statement}
          columns={[
            { header: t('Pay date'), cell: ({ pay_date }) => format.date(pay_date) },
            { header: t('Member'), cell: ({ member }) => member },
            { header: t('Counterparty'), cell: ({ counterparty }) => t(COUNTERPARTIES[counterparty]) },
            { header: t('Amount (R$)'), kind: 'figure', cell: ({ amount }) => <Amount value={amount} /> },
          ]}
        />
      )}
      {stopped && (
        <>
          <Notice tone="warning">{t('The close stops before {date}:', { date: format.date(stopped.date) })}</Notice>
          <Checklist obstacles={stopped} onlyLacking />
        </>
      )}
    </>
  );
}

export function CloseDialog({ date, onClose }: { date: string; onClose: () => void }): ReactNode {
  const { t, format } = useText();
  const preview = usePreview(date, (api) => api.post('close', { date, dry_run: true }).catch(reportOfStop));
  // Only as far as the preview went, though a missing input may have come since.
  const previewed = preview.data?.closed.at(-1)?.date;
  const close = useWrite((api) => api.post('close', { date: previewed ?? date }).catch(reportOfStop));
  const closed = close.data?.closed.at(-1)?.date;
  return (
    <Dialog title={t('Close up to {date}', { date: format.date(date) })} busy={close.isPending} onClose={onClose}>
      {close.isSuccess ? (
        <>
          <Notice tone={closed ? 'good' : 'warning'}>
            {closed ? t('Closed up to {date}.', { date: format.date(closed) }) : t('No session was closed.')}
          </Notice>
          <Sessions report={close.data} />
        </>
      ) : (
        <Answered query={preview} waiting={t('Working out the close…')}>
          {(report) => (
            <>
              <p>{t('This is a preview. Once booked, an entry can only be undone by a reversal at a later close.')}</p>
              <Sessions report={report} />
            </>
          )}
        </Answered>
      )}
      <Confirm label={t('Confirm the close')} write={close} ready={previewed !== undefined} onClose={onClose} />
    </Dialog>
  );
}
