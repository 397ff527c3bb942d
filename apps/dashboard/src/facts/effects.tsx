import type { ImportReport } from '@ajuste/server';
import type { ReactNode } from 'react';
import { Checklist } from './checklist';
import { useText } from '../text/language';
import { Amount, useHolderColumns } from '../ui/figures';
import { Notice } from '../ui/layout';
import { Remarks } from '../ui/states';
import { LongTable } from '../ui/table';

/** What a dry run found that the facts would move in sessions already closed. */
export function Effects({ report }: { report: ImportReport }): ReactNode {
  const { t, format } = useText();
  const holder = useHolderColumns();
  const { movements = [], obstacles, warnings } = report;
  return (
    <>
      <Remarks label={t('Warning')} remarks={warnings} />
      {obstacles && (
        <>
          <Notice tone="warning">
            {t('The next close would stop at {date}, until this is put right:', { date: format.date(obstacles.date) })}
          </Notice>
          <Checklist obstacles={obstacles} onlyLacking />
        </>
      )}
      {!obstacles && movements.length === 0 && <p>{t('Nothing that has been booked would move.')}</p>}
      {movements.length > 0 && (
        <>
          <Notice tone="warning">{t('The next close would book these corrections to closed sessions:')}</Notice>
          <LongTable
            label={t('Corrections')}
            rows={movements}
            columns={[
              ...holder,
              { header: t('Entries'), kind: 'figure', cell: ({ entries }) => format.number(entries) },
              { header: t('Amount (R$)'), kind: 'figure', cell: ({ amount }) => <Amount value={amount} /> },
            ]}
          />
        </>
      )}
    </>
  );
}
