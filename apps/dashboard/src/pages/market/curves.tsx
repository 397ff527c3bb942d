import type { CurvePoint } from '@ajuste/server';
import { useQueries } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { reading, useUser, WHOLE } from '../../api/hooks';
import { useText, type Phrase } from '../../text/language';
import { Chart, type Point } from '../../ui/chart';
import { Card } from '../../ui/layout';
import { Answered, Empty } from '../../ui/states';

const CURVES: readonly (readonly [contract: string, title: Phrase])[] = [
  ['DI1', 'DI1: nominal rate (% a year)'],
  ['DDI', 'DDI: dollar coupon (% a year)'],
  ['DAP', 'DAP: real rate (% a year)'],
];

/** One point for each maturity, with its rate on each of the days. */
function byMaturity(days: readonly (readonly CurvePoint[])[]): Point[] {
  const expiries = new Map(days.flat().map(({ ticker, expiry }) => [ticker, expiry]));
  return [...expiries]
    .sort(([, a], [, b]) => a.localeCompare(b))
    .map(([ticker, expiry]) => ({
      label: ticker,
      date: expiry,
      values: days.map((points) => points.find((point) => point.ticker === ticker)?.rate ?? null),
    }));
}

function Curve(props: { title: string; dates: readonly string[]; days: readonly CurvePoint[][] }): ReactNode {
  const { t, format } = useText();
  const dates = props.dates.map((date) => format.date(date));
  const bare = dates.filter((_, index) => props.days[index]?.length === 0).join(', ');
  if (dates.length === 0) return <Empty>{t('Choose a date.')}</Empty>;
  if (props.days.flat().length === 0) return <Empty>{t('No prices on {date}.', { date: bare })}</Empty>;
  return (
    <>
      <Chart
        label={props.title}
        kind="lines"
        across={t('Ticker')}
        series={dates}
        points={byMaturity(props.days)}
        show={(rate) => `${format.number(rate, 3)}%`}
      />
      {bare && <p className="muted">{t('No prices on {date}.', { date: bare })}</p>}
    </>
  );
}

export function Curves({ dates }: { dates: readonly string[] }): ReactNode {
  const { t } = useText();
  const { api } = useUser();
  const reads = useQueries({ queries: dates.map((date) => reading(api, 'curves', { date, limit: WHOLE })) });
  const unanswered = reads.find((read) => !read.isSuccess);
  return CURVES.map(([contract, title]) => (
    <Card key={contract} title={t(title)}>
      {unanswered ? (
        <Answered query={unanswered}>{() => null}</Answered>
      ) : (
        <Curve
          title={t(title)}
          dates={dates}
          days={reads.map(({ data }) => data?.items.filter((each) => each.contract === contract && each.rate) ?? [])}
        />
      )}
    </Card>
  ));
}
