import type { SeriesSummary } from '@ajuste/server';
import type { ReactNode } from 'react';
import type { Query } from '../../api/client';
import { useRead, WHOLE } from '../../api/hooks';
import { hrefWith, setParams, useRoute } from '../../route';
import { addDays } from '../../text/days';
import { useText } from '../../text/language';
import { Chart } from '../../ui/chart';
import { Choice } from '../../ui/fields';
import { Badge, Card } from '../../ui/layout';
import { Answered } from '../../ui/states';
import { LongTable } from '../../ui/table';
import { sidesOf } from '../../text/sides';

const SOON_DAYS = 30;

function ByMaturity({ series }: { series: readonly SeriesSummary[] }): ReactNode {
  const { t, format } = useText();
  const { params } = useRoute();
  const contracts = [...new Set(series.map(({ contract }) => contract))].sort();
  const shown = [params.contract, 'DI1'].find((code) => code && contracts.includes(code)) ?? contracts[0] ?? '';
  const side = (quantity: number): string => {
    const { held, rate } = sidesOf(shown, quantity);
    return `${quantity > 0 ? '▲' : '▼'} ${t(held)}${rate ? ` · ${t(rate)}` : ''}`;
  };
  return (
    <Card
      title={t('Contracts by maturity')}
      actions={
        <Choice
          label={t('Contract')}
          value={shown}
          options={contracts.map((code) => [code, code])}
          onChange={(contract) => setParams({ contract })}
        />
      }
    >
      <Chart
        label={t('Contracts by maturity')}
        kind="bars"
        across={t('Expiry')}
        series={[side(1), side(-1)]}
        points={series
          .filter(({ contract }) => contract === shown)
          .map(({ ticker, long, short }) => ({
            label: ticker.slice(shown.length),
            values: [String(long), String(short)],
          }))}
        show={(value) => format.signed(value)}
      />
    </Card>
  );
}

function Expiries({ series }: { series: readonly SeriesSummary[] }): ReactNode {
  const { t, format } = useText();
  return (
    <Card title={t('Next to expire')}>
      <LongTable
        label={t('Next to expire')}
        rows={series}
        size={8}
        columns={[
          { header: t('Ticker'), cell: ({ ticker }) => <a href={hrefWith({ ticker })}>{ticker}</a> },
          {
            header: t('Expiry'),
            cell: ({ date, expiry }) => (
              <>
                {format.date(expiry)}{' '}
                {expiry <= addDays(date, SOON_DAYS) && (
                  <Badge tone="warning">{t('Within {count} days', { count: SOON_DAYS })}</Badge>
                )}
              </>
            ),
          },
          { header: t('Accounts'), kind: 'figure', cell: ({ accounts }) => format.number(accounts) },
          { header: t('Long'), kind: 'figure', cell: ({ long }) => format.signed(long) },
          { header: t('Short'), kind: 'figure', cell: ({ short }) => format.signed(short) },
          { header: t('Net'), kind: 'figure', cell: ({ net }) => format.signed(net) },
        ]}
      />
    </Card>
  );
}

/** The positions as the server adds them up by series: there may be a million, and only a page of them is fetched. */
export function Maturities({ query }: { query: Query<'summary'> }): ReactNode {
  return (
    <Answered query={useRead('summary', { ...query, limit: WHOLE })}>
      {({ items }) =>
        items.length > 0 && (
          <div className="columns">
            <ByMaturity series={items} />
            <Expiries series={items} />
          </div>
        )
      }
    </Answered>
  );
}
