import type { Explanation, FactRecord } from '@ajuste/server';
import type { ReactNode } from 'react';
import { useRead } from '../../api/hooks';
import { FactView, Origin } from '../../facts/fact-view';
import { href, hrefWith } from '../../route';
import { useText } from '../../text/language';
import { COUNTERPARTIES } from '../../text/names';
import { Dialog } from '../../ui/dialog';
import { Amount } from '../../ui/figures';
import { Notice, Pairs } from '../../ui/layout';
import { Answered, Verbatim } from '../../ui/states';
import { Table } from '../../ui/table';
import { EntryName } from './entries';

function FactList({ title, records }: { title: string; records: readonly FactRecord[] }): ReactNode {
  if (records.length === 0) return null;
  return (
    <>
      <h3>{title}</h3>
      {records.map((record) => (
        <FactView key={record.fact_id} record={record} />
      ))}
    </>
  );
}

function Working({ explanation: { formula, inputs, steps } }: { explanation: Explanation }): ReactNode {
  const { t, format } = useText();
  return (
    <>
      <p className="formula">
        <code lang="en">{formula}</code>
      </p>
      {inputs.length > 0 && (
        <Table
          label={t('Inputs')}
          rows={inputs}
          columns={[
            { header: t('Input'), kind: 'prose', cell: ({ name }) => <Verbatim>{name}</Verbatim> },
            { header: t('Value'), kind: 'figure', cell: ({ value }) => format.number(value) },
            { header: t('Source'), kind: 'prose', cell: ({ fact }) => fact && <Origin record={fact} /> },
          ]}
        />
      )}
      {steps.length > 0 && (
        <Table
          label={t('Steps')}
          rows={steps}
          columns={[
            {
              header: t('Step'),
              kind: 'prose',
              cell: ({ name, formula }) => (
                <Verbatim>
                  {name} <br /> <code className="muted">{formula}</code>
                </Verbatim>
              ),
            },
            {
              header: t('Before rounding'),
              kind: 'figure',
              cell: ({ exact, rounding }) =>
                rounding !== null && (
                  <>
                    {format.number(exact)} <br />
                    <span className="muted" lang="en">
                      {rounding}
                    </span>
                  </>
                ),
            },
            {
              header: t('Result'),
              kind: 'figure pinned',
              cell: ({ value }) => <strong>{format.number(value)}</strong>,
            },
          ]}
        />
      )}
    </>
  );
}

function Explained({ explanation }: { explanation: Explanation }): ReactNode {
  const { t, format } = useText();
  const { entry, facts, causes, reversed_by } = explanation;
  const { member, account, ticker } = entry;
  return (
    <>
      <p className="headline">
        <strong>
          R$ <Amount value={entry.amount} />
        </strong>{' '}
        <EntryName entry={entry} />
      </p>
      <Pairs
        pairs={[
          [t('Member'), member],
          [t('Account'), account],
          [t('Ticker'), ticker],
          [t('Quantity'), format.signed(entry.quantity)],
          !!entry.day_trade_quantity && [t('Day trade'), format.number(entry.day_trade_quantity)],
          [t('Session'), format.date(entry.date)],
          [t('Pay date'), format.date(entry.pay_date)],
          [t('Counterparty'), t(COUNTERPARTIES[entry.counterparty])],
          [t('Note'), entry.note && <Verbatim>{entry.note}</Verbatim>],
        ]}
      />
      {reversed_by !== null && (
        <Notice tone="warning">
          {t('A later close undid this entry.')} <a href={hrefWith({ entry: reversed_by })}>{t('See the reversal')}</a>
        </Notice>
      )}
      <Working explanation={explanation} />
      <FactList title={t('Source facts')} records={facts} />
      <FactList title={t('Late facts that caused the correction')} records={causes} />
      <div className="heading">
        <code className="muted">{entry.entry_id}</code>
        <a href={href('positions', { member, account, ticker })}>{t("See the position's history")}</a>
      </div>
    </>
  );
}

export function ExplanationDialog({ id, onClose }: { id: string; onClose: () => void }): ReactNode {
  const { t } = useText();
  const read = useRead('explanation', { entry_id: id });
  return (
    <Dialog title={t('How this amount came about')} onClose={onClose}>
      <Answered query={read}>{(explanation) => <Explained explanation={explanation} />}</Answered>
    </Dialog>
  );
}
