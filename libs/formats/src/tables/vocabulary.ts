import { findSeries } from '@ajuste/contracts';
import type { ColumnSpec } from './header';
import type { NumberKind } from './numbers';

export const SIDES: ColumnSpec['words'] = {
  english: { buy: 'buy', sell: 'sell', b: 'buy', s: 'sell' },
  portuguese: { compra: 'buy', venda: 'sell', c: 'buy', v: 'sell' },
};

export function isQuotedInRate(ticker: string): boolean {
  const contract = findSeries(ticker)?.contract;
  return contract?.kind === 'future' && contract.convention !== undefined;
}

/** The kind of a price as traded: a rate, index points or a premium. */
export const asTraded = (textIn: (column: string) => string): NumberKind =>
  isQuotedInRate(textIn('ticker')) ? 'rate' : 'figure';
