import type { ReactNode } from 'react';
import { useLastClose, useUser } from '../../api/hooks';
import { hrefWith, useRoute } from '../../route';
import { useText } from '../../text/language';
import { useHolderColumns } from '../../ui/figures';
import { DateFilter, Filters, HolderFilters, TickerFilter, useFilter } from '../../ui/filters';
import { Card, Notice } from '../../ui/layout';
import { Downloads, Report } from '../../ui/report';
import { Empty } from '../../ui/states';
import { History } from './history';
import { Maturities } from './maturities';
import { sidesOf } from '../../text/sides';

export function PositionsPage(): ReactNode {
  const { t, format } = useText();
  const user = useUser();
  const holder = useHolderColumns();
  const filter = useFilter();
  const { date, as_of } = useRoute().params;
  const lastClose = useLastClose()?.date;
  if (!lastClose) return <Empty>{t('No session has been closed yet.')}</Empty>;

  // A cursor holds for one day's positions, so the day is named even when it is the default.
  const query = { ...filter, date: date ?? (as_of ? undefined : lastClose), as_of };
  const { member = user.member, account, ticker } = filter;
  const single = member && account && ticker ? { member, account, ticker } : undefined;
  return (
    <>
      <Filters>
        <DateFilter label={t('At the close of')} name="date" fallback={as_of ?? lastClose} />
        <DateFilter label={t('As known at the close of')} name="as_of" />
        <HolderFilters />
        <TickerFilter />
      </Filters>
      {as_of && (
        <Notice tone="warning">
          {t('Corrections booked after {date} are left out.', { date: format.date(as_of) })}
        </Notice>
      )}
      {!single && <Maturities query={query} />}
      <Card title={t('Open positions')} actions={<Downloads route="positions" query={query} />}>
        <Report
          route="positions"
          query={query}
          label={t('Open positions')}
          empty={t('No open positions match these filters.')}
          columns={() => [
            { header: t('Session'), cell: (row) => format.date(row.date) },
            ...holder,
            { header: t('Ticker'), cell: (row) => row.ticker },
            { header: t('Quantity'), kind: 'figure', cell: (row) => format.signed(row.quantity) },
            { header: t('Side'), cell: (row) => t(sidesOf(row.ticker, row.quantity).held) },
            {
              header: t('Side in rate'),
              cell: (row) => {
                const { rate } = sidesOf(row.ticker, row.quantity);
                return rate && t(rate);
              },
            },
            { header: t('Settlement price'), kind: 'figure', cell: ({ price }) => price && format.number(price) },
            !single && {
              header: t('History'),
              kind: 'figure',
              cell: (row) => (
                <a href={hrefWith({ member: row.member, account: row.account, ticker: row.ticker })}>{t('Open')}</a>
              ),
            },
          ]}
        />
      </Card>
      {single && <History position={single} />}
    </>
  );
}
