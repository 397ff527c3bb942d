import type { FactRecord, Status } from '@ajuste/server';
import type { ReactNode } from 'react';
import { useText, type Phrase } from '../text/language';
import { Mark } from '../ui/layout';
import { Verbatim } from '../ui/states';
import { LongTable } from '../ui/table';
import { FactView } from './fact-view';

type Missing = Status['missing'][number];

const TICKERS_IN_VIEW = 6;

const INPUTS: Record<Missing['input'], Phrase> = {
  price: 'Settlement prices',
  DI: 'DI',
  PTAX: 'PTAX',
  IPCA: 'IPCA',
  IPCA_PROJECTION: 'IPCA projection',
  underlying: 'Futures of options',
};

function Item({ name, lacking, children }: { name: string; lacking: boolean; children: ReactNode }): ReactNode {
  return (
    <li>
      <Mark tone={lacking ? 'warning' : 'good'} />
      <span>{name}</span>
      <div className={lacking ? undefined : 'muted'}>{children}</div>
    </li>
  );
}

function Lacks({ missing }: { missing: readonly Missing[] }): ReactNode {
  const { t, format } = useText();
  const dates = [...new Set(missing.map(({ date }) => date))];
  const hints = new Set(missing.flatMap(({ source, advice }) => (advice ? [source, advice] : [source])));
  return (
    <>
      {dates.map((date) => {
        const tickers = missing.flatMap((each) => (each.date === date && each.ticker) || []);
        return (
          <div key={date}>
            <strong>{t('Missing for {date}', { date: format.date(date) })}</strong>
            {tickers.length > TICKERS_IN_VIEW ? (
              <details>
                <summary>{t('{count} series', { count: tickers.length })}</summary>
                {tickers.join(', ')}
              </details>
            ) : (
              tickers.length > 0 && `: ${tickers.join(', ')}`
            )}
          </div>
        );
      })}
      <p className="muted">
        <Verbatim>{[...hints].join('; ')}</Verbatim>
      </p>
    </>
  );
}

interface ChecklistProps {
  readonly obstacles: Pick<Status, 'missing' | 'objections'>;
  readonly onlyLacking?: boolean;
  /** What can be done about a fact that cannot be booked. */
  readonly actions?: (record: FactRecord) => ReactNode;
}

/** What a close needs, and which of it is lacking. */
export function Checklist({ obstacles: { missing, objections }, onlyLacking, actions }: ChecklistProps): ReactNode {
  const { t } = useText();
  return (
    <>
      <ul className="checklist">
        {Object.entries(INPUTS).map(([input, name]) => {
          const lacks = missing.filter((each) => each.input === input);
          if (lacks.length === 0 && (onlyLacking || input === 'underlying')) return null;
          return (
            <Item key={input} name={t(name)} lacking={lacks.length > 0}>
              {lacks.length > 0 ? <Lacks missing={lacks} /> : t('Nothing missing')}
            </Item>
          );
        })}
      </ul>
      {objections.length > 0 && (
        <LongTable
          label={t('Facts that cannot be booked')}
          rows={objections}
          size={3}
          columns={[
            {
              header: t('Facts that cannot be booked'),
              kind: 'prose',
              cell: ({ cause, fact }) => (
                <div className="stack">
                  <strong>
                    <Verbatim>{cause}</Verbatim>
                  </strong>
                  <FactView record={fact} />
                  {actions && <div className="actions">{actions(fact)}</div>}
                </div>
              ),
            },
          ]}
        />
      )}
    </>
  );
}
