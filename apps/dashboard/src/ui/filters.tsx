import type { ReactNode } from 'react';
import { useLastClose, useUser } from '../api/hooks';
import { href, setParams, useRoute } from '../route';
import { useText } from '../text/language';
import { DateInput, SearchInput, Select } from './fields';

export interface Filter {
  readonly member?: string;
  readonly account?: string;
  readonly ticker?: string;
}

export function useFilter(): Filter {
  const { member, account, ticker } = useRoute().params;
  return { member, account, ticker };
}

/** A row of fields that are kept in the URL. */
export function Filters({ children }: { children: ReactNode }): ReactNode {
  const { t } = useText();
  const { page, params } = useRoute();
  return (
    <div className="fields" role="group" aria-label={t('Filters')}>
      {children}
      {Object.keys(params).some((name) => name !== 'entry') && (
        <button type="button" className="quiet" onClick={() => (location.hash = href(page))}>
          {t('Clear filters')}
        </button>
      )}
    </div>
  );
}

export function DateFilter({ label, name, fallback }: { label: string; name: string; fallback?: string }): ReactNode {
  const { params } = useRoute();
  return <DateInput label={label} value={params[name] ?? fallback} onChange={(date) => setParams({ [name]: date })} />;
}

export function HolderFilters(): ReactNode {
  const { t } = useText();
  const { role } = useUser();
  const filter = useFilter();
  const members = useLastClose()?.members ?? [];
  return (
    <>
      {role !== 'member' && (
        <Select
          label={t('Clearing member')}
          value={filter.member}
          options={[['', t('All')], ...members.map(({ member }) => [member, member] as const)]}
          onChange={(member) => setParams({ member })}
        />
      )}
      <SearchInput label={t('Account')} value={filter.account} onChange={(account) => setParams({ account })} />
    </>
  );
}

export function TradeFilter(): ReactNode {
  const { t } = useText();
  const { params } = useRoute();
  return <SearchInput label={t('Trade')} value={params.trade_id} onChange={(trade_id) => setParams({ trade_id })} />;
}

export function TickerFilter(): ReactNode {
  const { t } = useText();
  return (
    <SearchInput
      label={t('Ticker')}
      value={useFilter().ticker}
      onChange={(ticker) => setParams({ ticker: ticker.toUpperCase() })}
    />
  );
}
