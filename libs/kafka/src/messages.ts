import type { Problem } from '@ajuste/calendar';
import type { MemberSummary, SessionSummary } from '@ajuste/book';
import { formatCents, parseCents } from '@ajuste/contracts';
import type { Entry } from '@ajuste/positions';

// The messages that Ajuste sends. Fields are written one by one, so that the bytes depend on no store.

/** The header that ties a ledger message to the close that booked it, and so to one book and one history. */
export const CLOSE_HEADER = 'close';
const CLOSE_ID_LENGTH = 16;

export function closeId(session: SessionSummary): string {
  return session.digest.slice(0, CLOSE_ID_LENGTH);
}

export interface EntryMessage extends Entry {
  readonly type: 'entry';
}

export interface MarkerMessage {
  readonly type: 'session_closed';
  readonly date: string;
  readonly member: string;
  readonly last_sequence: number;
  readonly entry_count: number;
  readonly net_amount: string;
}

export interface RejectionMessage {
  readonly type: 'fact_rejected';
  readonly topic: string;
  readonly partition: number;
  readonly offset: string;
  readonly result: 'invalid' | 'conflict';
  readonly cause: string;
  readonly problems: readonly Pick<Problem, 'field' | 'cause'>[];
  readonly message: string;
  readonly truncated: boolean;
}

export function entryMessage(entry: Entry): EntryMessage {
  return {
    type: 'entry',
    sequence: entry.sequence,
    entry_id: entry.entry_id,
    date: entry.date,
    effective_date: entry.effective_date,
    pay_date: entry.pay_date,
    member: entry.member,
    account: entry.account,
    ticker: entry.ticker,
    kind: entry.kind,
    quantity: entry.quantity,
    price: entry.price,
    reference_price: entry.reference_price,
    amount: entry.amount,
    counterparty: entry.counterparty,
    trade_id: entry.trade_id,
    day_trade_quantity: entry.day_trade_quantity,
    fee: entry.fee,
    reverses: entry.reverses,
    note: entry.note,
  };
}

export function markerMessage({ date }: SessionSummary, summary: MemberSummary): MarkerMessage {
  const { member, last_sequence, entry_count, cash } = summary;
  const net = Object.values(cash).reduce((sum, amount) => sum + parseCents(amount), 0n);
  return { type: 'session_closed', date, member, last_sequence, entry_count, net_amount: formatCents(net) };
}
