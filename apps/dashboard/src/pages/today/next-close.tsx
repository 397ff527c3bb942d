import type { Status } from '@ajuste/server';
import { useState, type ReactNode } from 'react';
import { useRead, useUser } from '../../api/hooks';
import { Checklist } from '../../facts/checklist';
import { useText } from '../../text/language';
import { Badge, Card } from '../../ui/layout';
import { Answered, Empty } from '../../ui/states';
import { AmendButtons, type OnAmend } from './amend';
import { CloseDialog } from './close';

function CloseButtons({ status, onChoose }: { status: Status; onChoose: (date: string) => void }): ReactNode {
  const { t, format } = useText();
  const { next_session: next, last_price_date: priced } = status;
  if (next === null) return null;
  return (
    <>
      {priced !== null && priced > next && (
        <button type="button" onClick={() => onChoose(priced)}>
          {t('Close up to {date}…', { date: format.date(priced) })}
        </button>
      )}
      <button type="button" className="primary" onClick={() => onChoose(next)}>
        {t('Close {date}…', { date: format.date(next) })}
      </button>
    </>
  );
}

export function NextClose({ onAmend }: { onAmend?: OnAmend }): ReactNode {
  const { t, format } = useText();
  const { role } = useUser();
  const read = useRead('status', {});
  const [closing, setClosing] = useState<string>();
  const known = read.isSuccess && read.data.next_session !== null ? read.data : undefined;
  const ready = known && known.missing.length + known.objections.length === 0;
  return (
    <Card
      title={known?.next_session ? t('Next close: {date}', { date: format.date(known.next_session) }) : t('Next close')}
      actions={
        known && (
          <>
            <Badge tone={ready ? 'good' : 'warning'}>{t(ready ? 'Ready' : 'Not ready')}</Badge>
            {ready && role === 'operator' && <CloseButtons status={known} onChoose={setClosing} />}
          </>
        )
      }
    >
      <Answered query={read} waiting={t('Checking what the close needs…')}>
        {(status) =>
          status.next_session === null ? (
            <Empty>{t('The book starts with its first trade or opening position.')}</Empty>
          ) : (
            <>
              <Checklist
                obstacles={status}
                actions={onAmend && ((record) => <AmendButtons record={record} onAmend={onAmend} />)}
              />
              {status.late_facts > 0 && (
                <p>{t('Late facts that it will book as corrections: {count}', { count: status.late_facts })}</p>
              )}
            </>
          )
        }
      </Answered>
      {closing && <CloseDialog date={closing} onClose={() => setClosing(undefined)} />}
    </Card>
  );
}
