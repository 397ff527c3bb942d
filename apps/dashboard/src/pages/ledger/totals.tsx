import type { ReactNode } from 'react';
import { useLastClose, useRead, WHOLE } from '../../api/hooks';
import { setParams, useRoute } from '../../route';
import { signOf } from '../../text/format';
import { useText } from '../../text/language';
import { Chart } from '../../ui/chart';
import { Choice } from '../../ui/fields';
import type { Filter } from '../../ui/filters';
import { Card } from '../../ui/layout';
import { Answered, Empty } from '../../ui/states';

/** One session alone makes no chart, so it is shown at the end of a month's. */
const SESSIONS_IN_A_MONTH = 21;

/** Net cash is kept with each close, while adjustments are added up entry by entry: too slow a start beyond this. */
const MANY_ENTRIES_A_SESSION = 25_000;

type Period = Filter & { readonly from: string; readonly to: string };

function TotalsChart({ period, cumulative }: { period: Period & { of: string }; cumulative: boolean }): ReactNode {
  const { t, format } = useText();
  const totals = useRead('totals', { ...period, limit: WHOLE });
  const [first, second] = useLastClose()?.members ?? [];
  const label = t(cumulative ? 'Cumulative from {date} (R$)' : 'Daily (R$)', { date: format.date(period.from) });
  return (
    <Answered query={totals}>
      {({ items }) => {
        if (items.some(({ amount }) => signOf(amount) !== 0)) {
          const points = items.map((day) => ({
            label: format.date(day.date),
            date: day.date,
            values: [cumulative ? day.cumulative : day.amount],
          }));
          return (
            <Chart
              label={label}
              kind={cumulative ? 'lines' : 'bars'}
              across={t('Session')}
              series={[label]}
              points={points}
              show={(value) => format.signed(value, 2)}
            />
          );
        }
        // A clearing house's book has both sides of every trade, so its total is a flat line.
        if (first && second && !period.member && !period.account && items.some(({ entries }) => entries > 0)) {
          return (
            <>
              <p className="muted">
                {t('The members net to zero, so this is {member} alone.', { member: first.member })}
              </p>
              <TotalsChart period={{ ...period, member: first.member }} cumulative={cumulative} />
            </>
          );
        }
        return <Empty>{t('Every session adds up to zero.')}</Empty>;
      }}
    </Answered>
  );
}

export function Totals({ period }: { period: Period }): ReactNode {
  const { t } = useText();
  const close = useLastClose();
  const { entries = 0 } = close?.members.find(({ member }) => member === period.member) ?? close ?? {};
  const { chart = 'daily', of = entries > MANY_ENTRIES_A_SESSION ? 'net' : 'adjustments' } = useRoute().params;
  const month = useRead('sessions', { to: period.to, last: SESSIONS_IN_A_MONTH });
  return (
    <Card
      title={t('By session (R$)')}
      actions={
        <>
          <Choice
            label={t('Sum of')}
            value={of}
            options={[
              ['adjustments', t('Adjustments')],
              ['net', t('Net cash')],
            ]}
            onChange={(chosen) => setParams({ of: chosen })}
          />
          <Choice
            label={t('Chart')}
            value={chart}
            options={[
              ['daily', t('Daily')],
              ['cumulative', t('Cumulative')],
            ]}
            onChange={(chosen) => setParams({ chart: chosen })}
          />
        </>
      }
    >
      <Answered query={month}>
        {({ items: [first] }) => (
          <TotalsChart
            period={{ ...period, of, from: period.from === period.to && first ? first.date : period.from }}
            cumulative={chart === 'cumulative'}
          />
        )}
      </Answered>
    </Card>
  );
}
