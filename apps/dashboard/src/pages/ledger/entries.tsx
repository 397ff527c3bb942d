import type { Entry } from '@ajuste/server';
import type { ReactNode } from 'react';
import type { Query } from '../../api/client';
import { hrefWith } from '../../route';
import { useText } from '../../text/language';
import { FEES, KINDS } from '../../text/names';
import { Amount, useHolderColumns } from '../../ui/figures';
import { Badge } from '../../ui/layout';
import { Report } from '../../ui/report';

/** An entry's kind. A reversal leads to the entry that it undoes. */
export function EntryName({ entry }: { entry: Entry }): ReactNode {
  const { t, format } = useText();
  const about = { date: format.date(entry.effective_date) };
  return (
    <>
      {t(entry.fee ? FEES[entry.fee] : KINDS[entry.kind])}{' '}
      {entry.reverses !== null ? (
        <a className="badge warning" href={hrefWith({ entry: entry.reverses })}>
          {t('Reversal of {date}', about)}
        </a>
      ) : (
        entry.effective_date !== entry.date && <Badge>{t('Correction of {date}', about)}</Badge>
      )}
    </>
  );
}

export function EntryAmount({ entry }: { entry: Entry }): ReactNode {
  return (
    <a href={hrefWith({ entry: entry.entry_id })} aria-haspopup="dialog">
      <Amount value={entry.amount} />
    </a>
  );
}

export function Entries({ query }: { query: Query<'ledger'> }): ReactNode {
  const { t, format } = useText();
  const holder = useHolderColumns();
  return (
    <Report
      route="ledger"
      query={query}
      label={t('Entries')}
      empty={t('No entries match these filters.')}
      columns={() => [
        { header: t('Session'), cell: ({ date }) => format.date(date) },
        ...holder,
        { header: t('Ticker'), cell: ({ ticker }) => ticker },
        { header: t('Kind'), cell: (entry) => <EntryName entry={entry} /> },
        { header: t('Trade'), cell: ({ trade_id }) => trade_id },
        { header: t('Quantity'), kind: 'figure', cell: ({ quantity }) => format.signed(quantity) },
        {
          header: t('Reference price'),
          kind: 'figure',
          cell: ({ reference_price }) => reference_price && format.number(reference_price),
        },
        { header: t('Price'), kind: 'figure', cell: ({ price }) => price && format.number(price) },
        { header: t('Amount (R$)'), kind: 'figure pinned', cell: (entry) => <EntryAmount entry={entry} /> },
      ]}
    />
  );
}
