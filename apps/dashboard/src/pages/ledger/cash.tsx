import type { StatementRow } from '@ajuste/server';
import type { ReactNode } from 'react';
import type { Query } from '../../api/client';
import { useRead, WHOLE } from '../../api/hooks';
import { href } from '../../route';
import { useText } from '../../text/language';
import { COUNTERPARTIES } from '../../text/names';
import { Amount, useHolderColumns } from '../../ui/figures';
import { Report } from '../../ui/report';

/** The statement. Each amount leads to the entries that add up to it. */
export function Cash({ query, size }: { query: Query<'statement'>; size: number }): ReactNode {
  const { t, format } = useText();
  const [member = false, account = false] = useHolderColumns();
  const { date, from = date, to = date } = query;
  const sessions = useRead('sessions', { from, to, limit: WHOLE }).data?.items;

  function entriesOf(row: StatementRow): string | undefined {
    // By order, not by the session's own pay date, which a new holiday may have moved.
    const booked = sessions?.findLast((session) => session.date < row.pay_date)?.date;
    const filter = { member: row.member, account: row.account ?? query.account, ticker: query.ticker };
    return booked && href('ledger', { from: booked, to: booked, ...filter, counterparty: row.counterparty });
  }

  return (
    <Report
      route="statement"
      query={query}
      size={size}
      label={t('Net cash by pay date')}
      empty={t('No cash moves.')}
      columns={() => [
        { header: t('Pay date'), cell: ({ pay_date }) => format.date(pay_date) },
        member,
        query.by === 'account' && account,
        { header: t('Counterparty'), cell: ({ counterparty }) => t(COUNTERPARTIES[counterparty]) },
        {
          header: t('Amount (R$)'),
          kind: 'figure',
          cell: (row) => (
            <a href={entriesOf(row)}>
              <Amount value={row.amount} />
            </a>
          ),
        },
      ]}
    />
  );
}
