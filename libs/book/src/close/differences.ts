import { parseCents } from '@ajuste/contracts';
import type { Entry, Posting } from '@ajuste/positions';
import { entryLine, type Booking } from '../pages';

/** An entry's id is its sessions, member, account and ticker, none of which has a dot, and then its slot. */
export const slotOf = ({ entry_id }: Entry): string => entry_id.split('.').slice(4).join('.');

function postingOf(entry: Entry): Posting {
  return {
    ticker: entry.ticker,
    slot: slotOf(entry),
    kind: entry.kind,
    quantity: entry.quantity,
    amount: parseCents(entry.amount),
    price: entry.price ?? undefined,
    reference_price: entry.reference_price ?? undefined,
    trade_id: entry.trade_id ?? undefined,
    day_trade_quantity: entry.day_trade_quantity ?? undefined,
    fee: entry.fee ?? undefined,
    note: entry.note ?? undefined,
  };
}

export function isBookedAs(posting: Posting, entry: Entry): boolean {
  return entryLine('', posting) === entryLine('', postingOf(entry));
}

/**
 * What turns an account's entries about a session into the right postings: a reversal of each entry that is
 * wrong, then each posting that is not yet booked. `booked` is in the order of the ledger, reversals included.
 */
export function corrections(booked: readonly Entry[], right: readonly Posting[]): Booking[] {
  const standing = new Map<string, Entry>();
  for (const entry of booked) {
    const key = `${entry.ticker} ${slotOf(entry)}`;
    if (entry.reverses === null) standing.set(key, entry);
    else standing.delete(key);
  }
  const unbooked = right.filter((posting) => {
    const key = `${posting.ticker} ${posting.slot}`;
    const entry = standing.get(key);
    return !(entry && isBookedAs(posting, entry) && standing.delete(key));
  });
  const reversals = [...standing.values()].map((entry): Booking => {
    const posting = postingOf(entry);
    const { quantity, amount, day_trade_quantity: dayTrades } = posting;
    return {
      ...posting,
      quantity: -quantity,
      amount: -amount,
      day_trade_quantity: dayTrades && -dayTrades,
      undoes: entry.date,
    };
  });
  return [...reversals, ...unbooked];
}
