import type { FactType } from '@ajuste/positions';
import type { FactRecord } from '@ajuste/server';
import type { ReactNode } from 'react';
import { useLastClose, useUser } from '../../api/hooks';
import { Origin } from '../../facts/fact-view';
import { FIELDS, fieldsOf, showField, TYPES, type FieldKind } from '../../facts/vocabulary';
import { setParams, useRoute } from '../../route';
import { useText } from '../../text/language';
import { Select } from '../../ui/fields';
import { DateFilter, Filters, HolderFilters, TickerFilter, TradeFilter, useFilter } from '../../ui/filters';
import { Card } from '../../ui/layout';
import { Report } from '../../ui/report';
import { AmendButtons, type OnAmend } from './amend';

/** These come every day, so their list starts at the last close. */
const DAILY: readonly string[] = ['TradeExecuted', 'PriceSettled', 'RatePublished'] satisfies FactType[];

const COLUMN_KINDS: Partial<Record<FieldKind, 'figure' | 'prose'>> = { figure: 'figure', structure: 'prose' };

export function Facts({ onAmend }: { onAmend?: OnAmend }): ReactNode {
  const text = useText();
  const { t } = text;
  const { role } = useUser();
  const lastClose = useLastClose()?.date;
  const { type = 'TradeExecuted', from, to, trade_id } = useRoute().params;
  const start = DAILY.includes(type) && to === undefined ? lastClose : undefined;
  return (
    <Card title={t('Facts in force')} note={onAmend && t('Find a trade, a price or a rate to revise or cancel it.')}>
      <Filters>
        <Select
          label={t('Type')}
          value={type}
          options={Object.entries(TYPES).map(([value, [name]]) => [value, t(name)])}
          onChange={(chosen) => setParams({ type: chosen, trade_id: undefined })}
        />
        <DateFilter label={t('From')} name="from" fallback={start} />
        <DateFilter label={t('To')} name="to" />
        <HolderFilters />
        <TickerFilter />
        {(type === 'TradeExecuted' || trade_id) && <TradeFilter />}
      </Filters>
      <Report
        route="facts"
        query={{ type, from: from ?? start, to, trade_id, ...useFilter() }}
        size={10}
        label={t('Facts in force')}
        empty={t('No facts match these filters.')}
        columns={(rows) => [
          ...fieldsOf(rows.map(({ fact }) => fact))
            .filter((field) => field !== 'member' || role !== 'member')
            .map((field) => ({
              header: t(FIELDS[field][0]),
              kind: COLUMN_KINDS[FIELDS[field][1]],
              cell: ({ fact }: FactRecord) => showField(field, fact, text),
            })),
          { header: t('Source'), kind: 'prose', cell: (record) => <Origin record={record} /> },
          onAmend !== undefined && {
            header: t('Actions'),
            kind: 'figure',
            cell: (record) => <AmendButtons record={record} onAmend={onAmend} />,
          },
        ]}
      />
    </Card>
  );
}
