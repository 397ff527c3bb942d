import { useMutation } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { useUser } from '../../api/hooks';
import { useText } from '../../text/language';
import { Choice, DateInput, Input } from '../../ui/fields';
import { Card, Pairs } from '../../ui/layout';
import { Failure } from '../../ui/states';

export function Calculator({ date: suggested = '' }: { date?: string }): ReactNode {
  const { t, format } = useText();
  const { api } = useUser();
  const [form, setForm] = useState({ ticker: '', date: suggested, given: 'rate', typed: '' });
  const { ticker, date, given, typed } = form;
  const figure = format.parse(typed);
  const quote = useMutation({ mutationFn: () => api.get('quote', { ticker, date, [given]: figure }) });
  const edit = (name: keyof typeof form) => (value: string) => {
    setForm({ ...form, [name]: value });
    // An answer never stands beside figures that it was not worked out from.
    quote.reset();
  };
  const example = format.editable(given === 'rate' ? '14.8' : '59073.95');
  const unreadable = figure === undefined && !/^[+-]?$/.test(typed);
  return (
    <Card title={t('Rate and PU calculator')}>
      <form
        className="fields"
        onSubmit={(event) => {
          event.preventDefault();
          if (figure !== undefined) quote.mutate();
        }}
      >
        <Input label={t('Ticker')} required placeholder="DI1F29" value={ticker} onChange={edit('ticker')} />
        <DateInput label={t('Date')} required value={date} onChange={edit('date')} />
        <Choice
          label={t('Direction')}
          value={given}
          options={[
            ['rate', t('Rate to PU')],
            ['pu', t('PU to rate')],
          ]}
          onChange={edit('given')}
        />
        <Input
          label={t(given === 'rate' ? 'Rate (% a year)' : 'PU')}
          required
          placeholder={example}
          value={typed}
          error={unreadable ? t('Write it like {example}', { example }) : undefined}
          onChange={edit('typed')}
        />
        <button className="primary">{t('Calculate')}</button>
      </form>
      {quote.isError && <Failure error={quote.error} />}
      <div role="status">
        {quote.isSuccess && (
          <Pairs
            large
            pairs={[
              [t('PU'), quote.data.pu && format.number(quote.data.pu)],
              [t('Rate (% a year)'), quote.data.rate && format.number(quote.data.rate)],
              [t('Days in the formula'), format.number(quote.data.days)],
              [t('Last trading day'), format.date(quote.data.last_trading_day)],
              [t('Expiry'), format.date(quote.data.expiry)],
            ]}
          />
        )}
      </div>
    </Card>
  );
}
