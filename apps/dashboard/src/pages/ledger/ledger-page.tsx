import type { ReactNode } from 'react';
import { useLastClose } from '../../api/hooks';
import { setParams, useRoute } from '../../route';
import { useText } from '../../text/language';
import { COUNTERPARTIES, KINDS } from '../../text/names';
import { Choice, Select } from '../../ui/fields';
import { DateFilter, Filters, HolderFilters, TickerFilter, TradeFilter, useFilter } from '../../ui/filters';
import { Card } from '../../ui/layout';
import { Downloads } from '../../ui/report';
import { Empty } from '../../ui/states';
import { Cash } from './cash';
import { Entries } from './entries';
import { Totals } from './totals';

export function LedgerPage(): ReactNode {
  const { t } = useText();
  const { params } = useRoute();
  const filter = useFilter();
  const lastClose = useLastClose()?.date;
  if (!lastClose) return <Empty>{t('No session has been closed yet.')}</Empty>;

  const { to = lastClose, from = to, by = 'member', kind, counterparty, trade_id } = params;
  const period = { ...filter, from, to };
  const cash = { ...period, by };
  const entries = { ...period, kind, counterparty, trade_id };
  const options = (names: typeof KINDS | typeof COUNTERPARTIES): [string, string][] => [
    ['', t('All')],
    ...Object.entries(names).map(([value, name]): [string, string] => [value, t(name)]),
  ];
  return (
    <>
      <Filters>
        <DateFilter label={t('From session')} name="from" fallback={from} />
        <DateFilter label={t('To session')} name="to" fallback={to} />
        <HolderFilters />
        <TickerFilter />
      </Filters>
      <div className="columns">
        <Totals period={period} />
        <Card
          title={t('Net cash by pay date')}
          actions={
            <>
              <Choice
                label={t('Detail')}
                value={by}
                options={[
                  ['member', t('By member')],
                  ['account', t('By account')],
                ]}
                onChange={(chosen) => setParams({ by: chosen })}
              />
              <Downloads route="statement" query={cash} />
            </>
          }
        >
          <Cash query={cash} size={7} />
        </Card>
      </div>
      <Card
        title={t('Entries')}
        note={t('A plus is a credit to the account. Open an amount to see how it came about.')}
        actions={
          <>
            <TradeFilter />
            <Select label={t('Kind')} value={kind} options={options(KINDS)} onChange={(kind) => setParams({ kind })} />
            <Select
              label={t('Counterparty')}
              value={counterparty}
              options={options(COUNTERPARTIES)}
              onChange={(counterparty) => setParams({ counterparty })}
            />
            <Downloads route="ledger" query={entries} />
          </>
        }
      >
        <Entries query={entries} />
      </Card>
    </>
  );
}
