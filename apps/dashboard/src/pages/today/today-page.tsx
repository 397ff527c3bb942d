import type { Session } from '@ajuste/server';
import { useState, type ReactNode } from 'react';
import { useLastClose, useRead, useUser } from '../../api/hooks';
import { href } from '../../route';
import { useText } from '../../text/language';
import { Amount } from '../../ui/figures';
import { Badge, Card, Pairs } from '../../ui/layout';
import { Empty } from '../../ui/states';
import { Cash } from '../ledger/cash';
import { Alerts } from './alerts';
import { AmendDialog, type Amendment } from './amend';
import { Facts } from './facts';
import { NextClose } from './next-close';
import { Upload } from './upload';

const FEED_EVERY_MS = 10_000;

function FeedLag(): ReactNode {
  const { t } = useText();
  const { data: feed, isError } = useRead('feed', {}, { everyMs: FEED_EVERY_MS });
  if (isError) return t('Unknown');
  if (!feed) return '…';
  if (!feed.enabled) return t('Off');
  if (feed.lag === 0 && feed.error === null) return t('Up to date');
  return (
    <>
      {feed.lag === null ? t('Unknown') : t('{count} behind', { count: feed.lag })}{' '}
      {feed.error !== null && (
        <>
          <Badge tone="bad">{t('Failing')}</Badge>
          <p className="muted" lang="en">
            {feed.error}
          </p>
        </>
      )}
    </>
  );
}

function Headline({ close }: { close: Session }): ReactNode {
  const { t, format } = useText();
  const { role } = useUser();
  return (
    <Pairs
      large
      pairs={[
        [t('Last close'), format.date(close.date)],
        [t('Entries booked'), format.number(close.entries)],
        [
          t('Net cash (R$)'),
          <a href={href('ledger', { from: close.date, to: close.date })}>
            <Amount value={close.amount} />
          </a>,
        ],
        [t('Pay date'), format.date(close.pay_date)],
        role !== 'member' && [t('Kafka feed'), <FeedLag />],
      ]}
    />
  );
}

export function TodayPage(): ReactNode {
  const { t } = useText();
  const { role } = useUser();
  const close = useLastClose();
  // Kept here, as the row that it came from goes once the fact is cancelled.
  const [amendment, setAmendment] = useState<Amendment>();
  const onAmend = role === 'operator' ? setAmendment : undefined;
  return (
    <>
      {close ? <Headline close={close} /> : <Empty>{t('No session has been closed yet.')}</Empty>}
      {role !== 'member' && (
        <div className="columns">
          <NextClose onAmend={onAmend} />
          {role === 'operator' && <Upload />}
        </div>
      )}
      {close && (
        <div className="columns">
          <Card title={t('Cash of the last close')}>
            <Cash query={{ date: close.date }} size={6} />
          </Card>
          <Alerts lastClose={close.date} />
        </div>
      )}
      <Facts onAmend={onAmend} />
      {amendment && <AmendDialog {...amendment} onClose={() => setAmendment(undefined)} />}
    </>
  );
}
