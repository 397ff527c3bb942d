import type { Rate } from '@ajuste/server';
import type { ReactNode } from 'react';
import { useRead, WHOLE } from '../../api/hooks';
import { useText } from '../../text/language';
import { Chart } from '../../ui/chart';
import { Card } from '../../ui/layout';
import { Answered, Empty } from '../../ui/states';

interface IndexHistoryProps {
  readonly index: Rate['index'];
  readonly title: string;
  /** The decimals with which it is published. */
  readonly places: number;
  readonly from?: string;
}

export function IndexHistory({ index, title, places, from }: IndexHistoryProps): ReactNode {
  const { t, format } = useText();
  const read = useRead('rates', { index, from, limit: WHOLE });
  // The book gives them in the order in which they came.
  const rates = read.data?.items.toSorted((a, b) => a.date.localeCompare(b.date)) ?? [];
  const last = rates.at(-1);
  return (
    <Card
      title={title}
      actions={
        last && (
          <p>
            <strong>{format.number(last.value, places)}</strong> <span className="muted">{format.date(last.date)}</span>
          </p>
        )
      }
    >
      <Answered query={read}>
        {() =>
          last ? (
            <Chart
              label={title}
              kind="lines"
              across={t('Date')}
              series={[index]}
              points={rates.map(({ date, value }) => ({ label: format.date(date), date, values: [value] }))}
              show={(value) => format.number(value, places)}
            />
          ) : (
            <Empty>{t('The book has no {index} in this period.', { index })}</Empty>
          )
        }
      </Answered>
    </Card>
  );
}
