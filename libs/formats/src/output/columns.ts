export interface Column {
  readonly name: string;
  /** A decimal is text with a point, and a count a number. A date may be a month, as the IPCA's is. */
  readonly type: 'text' | 'date' | 'decimal' | 'count';
}

export type Rows = AsyncIterable<readonly object[]> | Iterable<readonly object[]>;

/** A column has one type in every report. */
const NAMES_BY_TYPE = {
  date: 'date effective_date pay_date due_date expiry last_trading_day published',
  decimal: 'price reference_price amount value rate pu required posted ineligible call',
  count: 'quantity day_trade_quantity sequence open_interest days entries',
} as const;
const TYPES = ['date', 'decimal', 'count'] as const;

function columns(names: string): Column[] {
  return names
    .split(' ')
    .map((name) => ({ name, type: TYPES.find((type) => NAMES_BY_TYPE[type].split(' ').includes(name)) ?? 'text' }));
}

const COMPARISON: readonly Column[] = [
  ...columns('ticker field'),
  { name: 'published', type: 'decimal' },
  { name: 'computed', type: 'decimal' },
  ...columns('status note'),
];

export const COLUMNS = {
  positions: columns('date member account ticker quantity price'),
  ledger: columns(
    'entry_id date effective_date pay_date member account ticker kind quantity price reference_price amount ' +
      'counterparty trade_id day_trade_quantity fee reverses sequence note',
  ),
  statement: columns('pay_date member counterparty amount'),
  statementByAccount: columns('pay_date member account counterparty amount'),
  trades: columns('trade_id date member account ticker side quantity price time broker status primary_registration'),
  rates: columns('date index value published'),
  prices: columns('date ticker price rate open_interest'),
  quote: columns('ticker date expiry last_trading_day days rate pu'),
  checks: [...columns('date'), ...COMPARISON],
  positionChecks: [...columns('date member account'), ...COMPARISON],
  margin: columns('date due_date member account required posted ineligible call'),
  alerts: columns('date kind member account ticker trade_id message'),
  movements: columns('member account entries amount'),
} satisfies Record<string, readonly Column[]>;

export function valueIn(row: object, { name }: Column): unknown {
  return (row as Record<string, unknown>)[name];
}

/** The text of a cell. An absent value is empty. */
export function textIn(row: object, column: Column): string {
  const value = valueIn(row, column) ?? '';
  return typeof value === 'string' ? value : JSON.stringify(value);
}

export const isNumeric = ({ type }: Column): boolean => type === 'decimal' || type === 'count';
export const NUMBER = /^-?\d+(\.\d+)?$/;
