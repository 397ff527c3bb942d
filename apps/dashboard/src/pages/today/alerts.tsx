import { useState, type ReactNode } from 'react';
import { useText } from '../../text/language';
import { DateInput } from '../../ui/fields';
import { useHolderColumns } from '../../ui/figures';
import { Card } from '../../ui/layout';
import { Report } from '../../ui/report';
import { Verbatim } from '../../ui/states';

export function Alerts({ lastClose }: { lastClose: string }): ReactNode {
  const { t, format } = useText();
  const holder = useHolderColumns();
  const [chosen, choose] = useState('');
  const date = chosen || lastClose;
  return (
    <Card title={t('Alerts')} actions={<DateInput label={t('Session')} value={date} onChange={choose} />}>
      <Report
        route="alerts"
        query={{ date }}
        size={4}
        label={t('Alerts')}
        empty={t('No alerts on {date}.', { date: format.date(date) })}
        columns={() => [
          ...holder,
          { header: t('Ticker'), cell: ({ ticker }) => ticker },
          { header: t('Alert'), kind: 'prose', cell: ({ message }) => <Verbatim>{message}</Verbatim> },
        ]}
      />
    </Card>
  );
}
