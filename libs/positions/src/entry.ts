import type { Day } from '@ajuste/calendar';
import type { Cents, Worksheet } from '@ajuste/contracts';

export const ENTRY_KINDS = [
  'trade_adjustment',
  'carry_adjustment',
  'liquidation',
  'premium',
  'exercise',
  'assignment',
  'lapse',
  'delivery',
  'transfer',
  'fee',
  'opportunity_cost',
] as const;
export type EntryKind = (typeof ENTRY_KINDS)[number];

export const FEES = ['basic', 'exchange', 'registration', 'holding'] as const;
export type Fee = (typeof FEES)[number];

export const COUNTERPARTIES = ['broker', 'clearing_house'] as const;
export type Counterparty = (typeof COUNTERPARTIES)[number];

/** What a position's fold gives for one session. A close dates and numbers it, and so makes it an entry. */
export interface Posting {
  readonly ticker: string;
  /** Tells it from the position's other postings of that session, such as `carry` or `buy.1040`. */
  readonly slot: string;
  readonly kind: EntryKind;
  readonly quantity: number;
  readonly amount: Cents;
  readonly price?: string;
  readonly reference_price?: string;
  readonly trade_id?: string;
  readonly day_trade_quantity?: number;
  readonly fee?: Fee;
  readonly note?: string;
  /** How the amount came about, for `explain`. */
  readonly working?: readonly Worksheet[];
  /** The account's own facts behind it. */
  readonly facts?: readonly number[];
}

/** A line of the ledger. Once booked it never changes. */
export interface Entry {
  readonly entry_id: string;
  /** The session that booked it. */
  readonly date: Day;
  /** The session that it is about. */
  readonly effective_date: Day;
  readonly pay_date: Day;
  readonly member: string;
  readonly account: string;
  readonly ticker: string;
  readonly kind: EntryKind;
  /** Signed as in a position. */
  readonly quantity: number;
  readonly price: string | null;
  readonly reference_price: string | null;
  /** Reais with two decimals. Positive is a credit to the account. */
  readonly amount: string;
  readonly counterparty: Counterparty;
  readonly trade_id: string | null;
  readonly day_trade_quantity: number | null;
  readonly fee: Fee | null;
  /** The id of the entry that this one undoes. */
  readonly reverses: string | null;
  /** From 1, without gaps, for each member. */
  readonly sequence: number;
  readonly note: string | null;
}

export function counterpartyOf(fee: Fee | null | undefined): Counterparty {
  return fee === 'basic' ? 'broker' : 'clearing_house';
}
