import type { FactRecord } from '@ajuste/server';
import type { ReactNode } from 'react';
import { FactName, Origin } from '../../facts/fact-view';
import { FIELDS, fieldsOf, showField } from '../../facts/vocabulary';
import { useText } from '../../text/language';
import type { Filter } from '../../ui/filters';
import { Card } from '../../ui/layout';
import { Report } from '../../ui/report';
import { EntryAmount, EntryName } from '../ledger/entries';

/** These are in the filters or have a column. */
const KNOWN = ['date', 'member', 'account', 'ticker'];

function Particulars({ record }: { record: FactRecord }): ReactNode {
  const text = useText();
  const fields = fieldsOf([record.fact]).filter((field) => !KNOWN.includes(field));
  return (
    <>
      {fields.map((field) => `${text.t(FIELDS[field][0])}: ${showField(field, record.fact, text)}`).join(' · ')}
      <br />
      <Origin record={record} />
    </>
  );
}

export function History({ position }: { position: Required<Filter> }): ReactNode {
  const { t, format } = useText();
  return (
    <Card title={t('History')} note={t('Every fact and entry of this position, in the order in which they came.')}>
      <Report
        route="history"
        query={position}
        size={50}
        label={t('History')}
        empty={t('This position has no history.')}
        columns={() => [
          {
            header: t('Session'),
            cell: ({ entry, fact }) => format.date(String(entry?.date ?? fact?.fact.date ?? '')),
          },
          {
            header: t('Event'),
            cell: ({ entry, fact }) =>
              entry ? <EntryName entry={entry} /> : <strong>{fact && <FactName record={fact} />}</strong>,
          },
          {
            header: t('Detail'),
            kind: 'prose',
            cell: ({ entry, fact }) =>
              fact ? (
                <Particulars record={fact} />
              ) : (
                [entry?.reference_price, entry?.price]
                  .flatMap((price) => (price ? format.number(price) : []))
                  .join(' → ')
              ),
          },
          { header: t('Quantity'), kind: 'figure', cell: ({ entry }) => entry && format.signed(entry.quantity) },
          {
            header: t('Amount (R$)'),
            kind: 'figure pinned',
            cell: ({ entry }) => entry && <EntryAmount entry={entry} />,
          },
        ]}
      />
    </Card>
  );
}
