import type { Entry } from '@ajuste/positions';

/** The columns that are used, for each table of the latest version. */
export const COLUMNS = {
  alterations: ['table_name', 'altered_by'],
  checkpoint: ['book', 'position', 'digest'],
  catalog: ['position', 'stream', 'count', 'from_date', 'to_date', 'replaces', 'key_hashes'],
  closes: ['date', 'summary'],
  account_days: [
    'effective_date',
    'date',
    'member',
    'account',
    'tickers',
    'quantities',
    'facts',
    'clearing_house',
    'broker',
  ],
  entries: [
    'entry_id',
    'date',
    'effective_date',
    'pay_date',
    'member',
    'account',
    'ticker',
    'kind',
    'quantity',
    'price',
    'reference_price',
    'amount',
    'counterparty',
    'trade_id',
    'day_trade_quantity',
    'fee',
    'reverses',
    'sequence',
    'note',
  ] satisfies (keyof Entry)[],
} as const;

export type Table = keyof typeof COLUMNS;
export const TABLES = Object.keys(COLUMNS) as Table[];

/** Arrays hold numbers or tickers, which need no quotes. */
type Value = string | number | null | readonly (string | number)[];
export type Row<Name extends Table> = Readonly<Record<(typeof COLUMNS)[Name][number], Value>>;

const SPECIAL = /[\\\t\n\r]/g;
const ESCAPES: Readonly<Record<string, string>> = { '\\': '\\\\', '\t': '\\t', '\n': '\\n', '\r': '\\r' };

function copyField(value: Value): string | number {
  if (value === null) return '\\N';
  if (typeof value === 'string') return value.replace(SPECIAL, (mark) => ESCAPES[mark] ?? mark);
  return typeof value === 'number' ? value : `{${value.join()}}`;
}

/** A row in the text format of COPY. */
export function copyLine<Name extends Table>(table: Name, row: Row<Name>): string {
  const columns: readonly (keyof Row<Name>)[] = COLUMNS[table];
  return `${columns.map((column) => copyField(row[column])).join('\t')}\n`;
}
