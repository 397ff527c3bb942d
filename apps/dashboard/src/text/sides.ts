import type { Phrase } from './language';

const QUOTED_IN_RATE = ['DI1', 'DDI', 'DAP', 'DIL'];

export function isQuotedInRate(ticker: string): boolean {
  return QUOTED_IN_RATE.some((code) => ticker.startsWith(code));
}

/** A position's side in what it is held in, and in rate for a contract that trades in rate: they are opposites. */
export function sidesOf(ticker: string, quantity: number): { readonly held: Phrase; readonly rate?: Phrase } {
  if (!isQuotedInRate(ticker)) return { held: quantity > 0 ? 'Bought' : 'Sold' };
  return quantity > 0 ? { held: 'Long PU', rate: 'Sold in rate' } : { held: 'Short PU', rate: 'Bought in rate' };
}
