import type { ReactNode } from 'react';
import { useRoute } from '../../route';
import { signOf } from '../../text/format';
import { useText } from '../../text/language';
import { useHolderColumns } from '../../ui/figures';
import { DateFilter, Filters, HolderFilters } from '../../ui/filters';
import { Badge, Card } from '../../ui/layout';
import { Downloads, Report } from '../../ui/report';

export function Margin({ lastClose }: { lastClose: string }): ReactNode {
  const { t, format } = useText();
  const holder = useHolderColumns();
  const { member, account, date = lastClose } = useRoute().params;
  const query = { member, account, date };
  return (
    <Card title={t('Margin and collateral')} actions={<Downloads route="margin" query={query} />}>
      <Filters>
        <DateFilter label={t('At the close of')} name="date" fallback={date} />
        <HolderFilters />
      </Filters>
      <Report
        route="margin"
        query={query}
        size={10}
        label={t('Margin and collateral')}
        empty={t('No margin is required and no collateral is posted.')}
        columns={() => [
          ...holder,
          { header: t('Required (R$)'), kind: 'figure', cell: ({ required }) => format.number(required) },
          { header: t('Posted (R$)'), kind: 'figure', cell: ({ posted }) => format.number(posted) },
          { header: t('Not accepted (R$)'), kind: 'figure', cell: ({ ineligible }) => format.number(ineligible) },
          {
            header: t('Standing'),
            cell: ({ call, due_date }) =>
              signOf(call) > 0 ? (
                <Badge tone="bad">{t('Call due {date}', { date: format.date(due_date) })}</Badge>
              ) : (
                <Badge tone="good">{t('Covered')}</Badge>
              ),
          },
          { header: t('Call (R$)'), kind: 'figure pinned', cell: ({ call }) => format.number(call) },
        ]}
      />
    </Card>
  );
}
