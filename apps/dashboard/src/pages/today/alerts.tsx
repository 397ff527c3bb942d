import { useState, type ReactNode } from 'react';
import { useText, type Phrase } from '../../text/language';
import { DateInput } from '../../ui/fields';
import { useHolderColumns } from '../../ui/figures';
import { Badge, Card } from '../../ui/layout';
import { Report } from '../../ui/report';
import { Verbatim } from '../../ui/states';

const KINDS: Partial<Record<string, Phrase>> = {
  margin_shortfall: 'Margin call',
  margin_not_set: 'No margin set',
  collateral_overdrawn: 'Collateral overdrawn',
  position_limit: 'Position limit',
  price_limit: 'Price limit',
  far_from_settlement: 'Far from the settlement price',
  off_tick: 'Off the tick',
  unlisted_month: 'Unlisted month',
  price_jump: 'Price jump',
  price_rate_mismatch: 'Price and rate disagree',
  lapsed_in_the_money: 'Lapsed in the money',
  lapsed_unpriced: 'Lapsed without a price',
};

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
          {
            header: t('Alert'),
            kind: 'prose',
            cell: ({ kind, message }) => (
              <>
                <Badge tone="warning">{KINDS[kind] ? t(KINDS[kind]) : kind}</Badge> <Verbatim>{message}</Verbatim>
              </>
            ),
          },
        ]}
      />
    </Card>
  );
}
