import { findSeries } from '@ajuste/contracts';
import type { ColumnSpec, KindByRow } from './header';

export const SIDES: ColumnSpec['words'] = {
  english: { buy: 'buy', sell: 'sell', b: 'buy', s: 'sell' },
  portuguese: { compra: 'buy', venda: 'sell', c: 'buy', v: 'sell' },
};

export function isQuotedInRate(ticker: string): boolean {
  const contract = findSeries(ticker)?.contract;
  return contract?.kind === 'future' && contract.convention !== undefined;
}

/** The kind of a price as traded: a rate, index points or a premium. */
export const asTraded: KindByRow = {
  column: 'ticker',
  kindFor: (ticker) => (isQuotedInRate(ticker) ? 'rate' : 'figure'),
};
