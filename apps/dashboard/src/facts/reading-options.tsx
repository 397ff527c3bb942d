import type { ReactNode } from 'react';
import { useText } from '../text/language';
import { Checkbox, DateInput, SearchInput, Select } from '../ui/fields';

/** What a file may leave unsaid. The names are those of the API's parameters. */
export interface Reading {
  readonly date?: string;
  readonly member?: string;
  readonly account?: string;
  readonly only_member?: string;
  readonly decimal?: string;
  readonly date_order?: string;
  readonly encoding?: string;
  readonly column?: string[];
  readonly provisional?: boolean;
  readonly index?: string;
  readonly accept_holidays?: boolean;
}

interface ReadingOptionsProps {
  readonly reading: Reading;
  readonly onChange: (reading: Reading) => void;
  /** Adds the options that only an import takes. */
  readonly importing?: boolean;
}

export function ReadingOptions({ reading, onChange, importing }: ReadingOptionsProps): ReactNode {
  const { t } = useText();
  const set = (changes: Reading): void => onChange({ ...reading, ...changes });
  const bound = (
    name: Exclude<keyof Reading, 'column' | 'provisional' | 'accept_holidays'>,
  ): { value: string | undefined; onChange: (value: string) => void } => ({
    value: reading[name],
    onChange: (value) => set({ [name]: value }),
  });
  const asFound = ['', t('As in the file')] as const;
  return (
    <details>
      <summary>{t('How to read the files')}</summary>
      <div className="fields">
        <DateInput label={t('Date, if it has none')} {...bound('date')} />
        <SearchInput label={t('Member, if it has none')} {...bound('member')} />
        <SearchInput label={t('Account, if it has none')} {...bound('account')} />
        <SearchInput label={t('Only this member')} {...bound('only_member')} />
        {importing && (
          <Select
            label={t('Index')}
            options={[
              asFound,
              ...['DI', 'PTAX', 'IPCA', 'IPCA_PROJECTION', 'PRT'].map((name) => [name, name] as const),
            ]}
            {...bound('index')}
          />
        )}
        <Select
          label={t('Decimal mark')}
          options={[asFound, ['comma', t('Comma')], ['point', t('Point')]]}
          {...bound('decimal')}
        />
        <Select
          label={t('Order of dates')}
          options={[asFound, ['dmy', t('Day, month, year')], ['mdy', t('Month, day, year')]]}
          {...bound('date_order')}
        />
        <SearchInput label={t('Encoding')} placeholder="windows-1252" {...bound('encoding')} />
        <SearchInput
          label={t('Other column names')}
          placeholder="quantity=Qtd; side=CV"
          value={reading.column?.join('; ')}
          onChange={(text) => set({ column: text.split(/\s*;\s*/).filter(Boolean) })}
        />
        <Checkbox
          label={t('Take provisional prices')}
          checked={reading.provisional ?? false}
          onChange={(provisional) => set({ provisional })}
        />
        {importing && (
          <Checkbox
            label={t('Accept new holidays')}
            checked={reading.accept_holidays ?? false}
            onChange={(accept_holidays) => set({ accept_holidays })}
          />
        )}
      </div>
    </details>
  );
}
